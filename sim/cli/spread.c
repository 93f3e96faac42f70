#include "sim/cli/spread.h"

#include "sim/support/host.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_THREADS = 1024,
    MOST_SHARD_DIGITS = 9
};

const cli_option option_jobs = {.name = "jobs",
                                .letter = 'j',
                                .value = "N",
                                .help = "use N threads; one for each core by default"};

const cli_option option_shard = {
    .name = "shard", .value = "I/N", .help = "do only share I of N of the work, counting from 1"};

// 0 unless it is digits and then `end`.
static int64_t read_count(const char *chars, char end)
{
    size_t digits = strspn(chars, "0123456789");
    return digits <= MOST_SHARD_DIGITS && chars[digits] == end ? strtol(chars, NULL, 10) : 0;
}

bool cli_spread(const cli_arguments *arguments, size_t *threads, shard *part)
{
    int64_t jobs = (int64_t)host_cores();
    if (!cli_integer(arguments, &option_jobs, 1, MOST_THREADS, &jobs))
        return false;
    *threads = (size_t)jobs;

    const char *typed =
        cli_has(arguments, &option_shard) ? cli_value(arguments, &option_shard) : "1/1";
    const char *slash = strchr(typed, '/');
    *part = (shard){read_count(typed, '/') - 1, slash ? read_count(slash + 1, '\0') : 0};
    if (part->index >= 0 && part->index < part->count)
        return true;
    cli_usage_error(arguments, "--shard takes I/N with I from 1 to N, such as 2/4, not \"%s\"",
                    typed);
    return false;
}
