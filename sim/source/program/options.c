#include "sim/source/program/options.h"

#include "sim/source/program/apis.h"
#include "sim/support/decimal.h"
#include "sim/support/encoding.h"

#include <regex.h>
#include <strings.h>

bool program_is_source(const char *path)
{
    static const char *const endings[] = {".c", ".cpp", ".cc", ".cxx", ".ino"};
    for (size_t index = 0; index < COUNT_OF(endings); index++)
        if (path_has_ending(path, endings[index]))
            return true;
    return false;
}

bool program_is_object_file(const char *word)
{
    return *word != '-' && (path_has_ending(word, ".o") || path_has_ending(word, ".a") ||
                            path_has_ending(word, ".so"));
}

bool program_has_main(const char *path)
{
    regex_t definition;
    if (regcomp(&definition,
                path_has_ending(path, ".ino")
                    ? "^void[[:space:]]+setup[[:space:]]*\\([^;{)]*\\)[[:space:]]*(\\{|/|$)"
                    : "^(extern \"C\" "
                      ")?(int|void)[[:space:]]+(app_)?main[[:space:]]*\\([^;{)]*\\)[[:space:]]*(\\{"
                      "|/|$)",
                REG_EXTENDED | REG_NOSUB | REG_NEWLINE) != 0)
        return false;
    text bytes = {0};
    process_read_file(path, &bytes);
    bool has_main = regexec(&definition, text_chars(&bytes), 0, NULL, 0) == 0;
    regfree(&definition);
    text_free(&bytes);
    return has_main;
}

const char *program_parse_cpu(const char *chars, int64_t *cpu_hz)
{
    static const struct {
        const char *name;
        int64_t hz;
    } units[] = {{"", 1}, {"Hz", 1}, {"kHz", 1000}, {"MHz", 1000000}, {"GHz", 1000000000}};
    decimal number;
    const char *rest = decimal_read(encoding_skip_spaces(chars), &number);
    for (size_t index = 0; rest && index < COUNT_OF(units); index++) {
        if (strcasecmp(encoding_skip_spaces(rest), units[index].name) != 0)
            continue;
        bool fits = decimal_scale(number, units[index].hz, cpu_hz) == DECIMAL_WHOLE &&
                    *cpu_hz >= 1000 && *cpu_hz <= INT64_C(10000000000);
        return fits ? NULL : "the rate must be from 1kHz to 10GHz, such as 64MHz";
    }
    return "expected a rate such as 64MHz";
}

void program_options_free(program_options *options)
{
    word_list_free(&options->mains);
    word_list_free(&options->shared);
    word_list_free(&options->flags);
}
