#include "sim/support/shellword.h"

#include "sim/support/encoding.h"

#include <string.h>

void shellword_add(text *out, const char *word)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                "0123456789_-+.,:/=%@";
    if (*word && word[strspn(word, plain)] == '\0') {
        text_add(out, word);
        return;
    }
    text quoted = {0};
    for (const char *at = word; *at; at++)
        text_add_bytes(&quoted, *at == '\'' ? "'\\''" : at, *at == '\'' ? 4 : 1);
    text_add(out, "'");
    encoding_add_printable(out, text_chars(&quoted));
    text_add(out, "'");
    text_free(&quoted);
}

void shellword_add_path(text *out, const char *path)
{
    if (path[0] == '-' && path[1])
        text_add(out, "./");
    shellword_add(out, path);
}

time_text shellword_time(int64_t time_ns)
{
    time_text spelled = time_format(time_ns);
    char *gap = strchr(spelled.chars, ' ');
    memmove(gap, gap + 1, strlen(gap));
    return spelled;
}
