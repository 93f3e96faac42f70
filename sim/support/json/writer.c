#include "sim/support/json/writer.h"

#include <inttypes.h>

static void begin_value(json_writer *json, const char *key)
{
    if (json->depth)
        text_printf(json->out, "%s\n%*s", json->has_items ? "," : "", 2 * json->depth, "");
    if (key) {
        text_add_json(json->out, key);
        text_add(json->out, ": ");
    }
    json->has_items = true;
}

static void begin_group(json_writer *json, const char *key, const char *bracket)
{
    json_put_raw(json, key, bracket);
    json->depth++;
    json->has_items = false;
}

static void end_group(json_writer *json, const char *bracket)
{
    json->depth--;
    if (json->has_items)
        text_printf(json->out, "\n%*s", 2 * json->depth, "");
    text_add(json->out, bracket);
    if (!json->depth)
        text_add(json->out, "\n");
    json->has_items = true;
}

void json_begin_object(json_writer *json, const char *key)
{
    begin_group(json, key, "{");
}

void json_end_object(json_writer *json)
{
    end_group(json, "}");
}

void json_begin_array(json_writer *json, const char *key)
{
    begin_group(json, key, "[");
}

void json_end_array(json_writer *json)
{
    end_group(json, "]");
}

void json_put_raw(json_writer *json, const char *key, const char *value)
{
    begin_value(json, key);
    text_add(json->out, value);
}

void json_put_string(json_writer *json, const char *key, const char *chars)
{
    json_put_raw(json, key, chars ? "" : "null");
    if (chars)
        text_add_json(json->out, chars);
}

void json_put_integer(json_writer *json, const char *key, int64_t number)
{
    begin_value(json, key);
    text_printf(json->out, "%" PRId64, number);
}

void json_put_optional(json_writer *json, const char *key, int64_t number)
{
    if (number < 0)
        json_put_raw(json, key, "null");
    else
        json_put_integer(json, key, number);
}

void json_put_bool(json_writer *json, const char *key, bool truth)
{
    json_put_raw(json, key, truth ? "true" : "false");
}
