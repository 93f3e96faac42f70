#include "viz/options.h"

#include "sim/support/decimal.h"
#include "sim/support/encoding.h"

#include <stdlib.h>

bool options_request(const cli_arguments *arguments, document_request *request)
{
    *request = (document_request){0};
    variant_list variants;
    if (!cli_variants(arguments, &variants))
        return false;
    for (size_t i = 0; i < arguments->operands.count; i++)
        ARRAY_PUSH(request->paths, arguments->operands.items[i]);
    for (size_t i = 0; i < variants.count; i++)
        ARRAY_PUSH(request->variants, variants.items[i]);
    free(variants.items);
    return true;
}

bool options_looks(const cli_arguments *arguments, const theme **colours, double *scale)
{
    if (cli_has(arguments, &option_theme))
        *colours = theme_find(option_theme.choices[cli_choice(arguments, &option_theme, 0)]);
    const char *typed = cli_value(arguments, &option_scale);
    if (!typed)
        return true;
    const int64_t one = 1000000;
    decimal number;
    int64_t parts = 0;
    const char *rest = decimal_read(encoding_skip_spaces(typed), &number);
    if (!rest || *encoding_skip_spaces(rest) ||
        decimal_scale(number, one, &parts) != DECIMAL_WHOLE || parts < one / 2 || parts > 8 * one) {
        cli_usage_error(arguments,
                        "--scale must be a number from 0.5 to 8, such as 1.5, not \"%s\"", typed);
        return false;
    }
    *scale = (double)parts / (double)one;
    return true;
}

bool options_lanes(const cli_arguments *arguments, const document *shown, lane_plan *plan)
{
    const char *list = cli_value(arguments, &option_lanes);
    text mistake = {0};
    bool is_good = !list || lane_plan_choose(plan, shown, list, &mistake);
    if (!is_good)
        cli_error("--lanes: %s", text_chars(&mistake));
    text_free(&mistake);
    return is_good;
}

bool options_range(const cli_arguments *arguments, document *shown, int64_t *from_ns,
                   int64_t *to_ns)
{
    int64_t tick_ns = shown->runs.items[0].line->decls->tick_ns;
    *from_ns = 0;
    *to_ns = TIME_NEVER;
    if (!cli_time(arguments, &option_from, tick_ns, from_ns) ||
        !cli_time(arguments, &option_to, tick_ns, to_ns))
        return false;
    if (*to_ns <= *from_ns) {
        cli_usage_error(arguments, "--to %s must be later than --from %s", TIME_TEXT(*to_ns),
                        TIME_TEXT(*from_ns));
        return false;
    }
    diagnostics problems = {0};
    bool is_held = *from_ns == shown->begin_ns || *to_ns <= document_cut_ns(shown) ||
                   document_hold_from(shown, *from_ns, &problems);
    diagnostics_flush(&problems);
    if (!is_held)
        return false;
    if (*from_ns >= shown->end_ns || *from_ns > document_last_event_ns(shown)) {
        cli_error("--from %s leaves nothing to show: the run ends at %s", TIME_TEXT(*from_ns),
                  TIME_TEXT(document_last_event_ns(shown)));
        return false;
    }
    if (*to_ns == TIME_NEVER)
        *to_ns = shown->end_ns;
    return true;
}
