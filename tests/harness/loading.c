#include "tests/harness/loading.h"

#include "tests/harness/shell.h"

loading loading_bytes(const char *bytes, size_t size, const scenario_overrides *overrides)
{
    static scenario *plan;
    static text messages;
    scenario_free(plan);
    text_clear(&messages);
    diagnostics problems = {0};
    plan = scenario_load(bytes, size, "s.json", overrides, &problems);
    diagnostics_format(&problems, &messages);
    loading result = {plan, text_chars(&messages), problems.errors, problems.warnings};
    diagnostics_free(&problems);
    ck_assert((plan == NULL) == (result.errors > 0));
    return result;
}

loading loading_json(const char *json, const scenario_overrides *overrides)
{
    return loading_bytes(scratch_quotes(json), strlen(json), overrides);
}

const scenario *loading_clean(const char *json, const scenario_overrides *overrides)
{
    loading result = loading_json(json, overrides);
    ck_assert_msg(!*result.messages, "%.4000s", result.messages);
    return result.plan;
}
