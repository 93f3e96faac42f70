#include "tests/harness/schema.h"

#include "sim/trace/words.h"
#include "tests/harness/shell.h"

#include <math.h>
#include <regex.h>

const cJSON *schema_definition(const char *name)
{
    static cJSON *root;
    if (!root)
        root = cJSON_Parse(scratch_read("scenarios/scenario.schema.json", NULL));
    const cJSON *found =
        name ? cJSON_GetObjectItem(cJSON_GetObjectItem(root, "definitions"), name) : root;
    if (!found)
        ck_abort_msg("the schema lacks %s", name ? name : "a root");
    return found;
}

static bool is(const cJSON *rule, const char *keyword)
{
    return strcmp(rule->string, keyword) == 0;
}

static bool has_type(const cJSON *type, const cJSON *value)
{
    const char *name = type->valuestring;
    if (cJSON_IsNumber(value))
        return !strcmp(name, "number") ||
               (!strcmp(name, "integer") && value->valuedouble == floor(value->valuedouble));
    return !strcmp(name, cJSON_IsString(value)   ? "string"
                         : cJSON_IsArray(value)  ? "array"
                         : cJSON_IsObject(value) ? "object"
                         : cJSON_IsBool(value)   ? "boolean"
                                                 : "null");
}

static bool equals(const cJSON *choice, const cJSON *value)
{
    return cJSON_Compare(choice, value, true);
}

static bool has_key(const cJSON *key, const cJSON *value)
{
    return cJSON_GetObjectItemCaseSensitive(value, key->valuestring) != NULL;
}

static int count_passing(const cJSON *list, bool (*passes)(const cJSON *, const cJSON *),
                         const cJSON *value)
{
    int count = 0;
    for (const cJSON *item = list->child; item; item = item->next)
        count += passes(item, value);
    return count;
}

static bool fits_pattern(const char *pattern, const char *chars)
{
    regex_t compiled;
    if (regcomp(&compiled, pattern, REG_EXTENDED | REG_NOSUB) != 0)
        ck_abort_msg("bad pattern %s", pattern);
    bool fits = regexec(&compiled, chars, 0, NULL, 0) == 0;
    regfree(&compiled);
    return fits;
}

static bool children_fit(const cJSON *rules, const cJSON *rule, const cJSON *value)
{
    for (const cJSON *child = value->child; child; child = child->next) {
        const cJSON *own =
            child->string ? cJSON_GetObjectItemCaseSensitive(rule, child->string) : rule;
        if (own ? !schema_accepts(own, child)
                : cJSON_IsFalse(cJSON_GetObjectItem(rules, "additionalProperties")))
            return false;
    }
    return true;
}

static bool is_within_bound(const cJSON *rule, const cJSON *value)
{
    static const char *const passive[] = {"$schema",
                                          "title",
                                          "description",
                                          "default",
                                          "examples",
                                          "definitions",

                                          "additionalProperties",
                                          NULL};
    if (is(rule, "minimum"))
        return !cJSON_IsNumber(value) || value->valuedouble >= rule->valuedouble;
    if (is(rule, "exclusiveMinimum"))
        return !cJSON_IsNumber(value) || value->valuedouble > rule->valuedouble;
    if (is(rule, "maximum"))
        return !cJSON_IsNumber(value) || value->valuedouble <= rule->valuedouble;
    if (is(rule, "minLength"))
        return !cJSON_IsString(value) || strlen(value->valuestring) >= (size_t)rule->valueint;
    if (is(rule, "minItems"))
        return !cJSON_IsArray(value) || cJSON_GetArraySize(value) >= rule->valueint;
    if (is(rule, "maxItems"))
        return !cJSON_IsArray(value) || cJSON_GetArraySize(value) <= rule->valueint;
    if (words_find(passive, rule->string) == NONE)
        ck_abort_msg("unknown schema keyword %s", rule->string);
    return true;
}

static bool obeys(const cJSON *rules, const cJSON *rule, const cJSON *value)
{
    if (is(rule, "$ref"))
        return schema_accepts(schema_definition(rule->valuestring + strlen("#/definitions/")),
                              value);
    if (is(rule, "type"))
        return rule->child ? count_passing(rule, has_type, value) > 0 : has_type(rule, value);
    if (is(rule, "enum") || is(rule, "anyOf"))
        return count_passing(rule, is(rule, "enum") ? equals : schema_accepts, value) > 0;
    if (is(rule, "const"))
        return equals(rule, value);
    if (is(rule, "allOf"))
        return count_passing(rule, schema_accepts, value) == cJSON_GetArraySize(rule);
    if (is(rule, "required"))
        return !cJSON_IsObject(value) ||
               count_passing(rule, has_key, value) == cJSON_GetArraySize(rule);
    if (is(rule, "properties"))
        return !cJSON_IsObject(value) || children_fit(rules, rule, value);
    if (is(rule, "items"))
        return !cJSON_IsArray(value) || children_fit(rules, rule, value);
    if (is(rule, "pattern"))
        return !cJSON_IsString(value) || fits_pattern(rule->valuestring, value->valuestring);
    return is_within_bound(rule, value);
}

bool schema_accepts(const cJSON *rules, const cJSON *value)
{
    for (const cJSON *rule = rules->child; rule; rule = rule->next)
        if (!obeys(rules, rule, value))
            return false;
    return true;
}
