#include "sim/support/json/draft.h"

#include "sim/support/word_match.h"

#include <stdlib.h>
#include <string.h>

enum {
    LINE_WIDTH = 100
};

json_draft json_draft_of(const json_value *value)
{
    json_draft draft = {.type = value->type,
                        .key = value->key ? memory_copy_text(value->key) : NULL,
                        .chars = memory_copy_text(value->chars)};
    for (const json_value *item = value->first; item; item = item->next)
        ARRAY_PUSH(draft.items, json_draft_of(item));
    return draft;
}

void json_draft_free(json_draft *draft)
{
    for (size_t i = 0; i < draft->items.count; i++)
        json_draft_free(&draft->items.items[i]);
    free(draft->items.items);
    free(draft->key);
    free(draft->chars);
}

json_draft *json_draft_member(json_draft *object, const char *key)
{
    for (size_t i = 0; i < object->items.count; i++)
        if (words_match(object->items.items[i].key, key))
            return &object->items.items[i];
    return NULL;
}

void json_draft_change(json_draft *value, json_type type, const char *chars)
{
    json_draft changed = {.type = type, .key = value->key, .chars = memory_copy_text(chars)};
    value->key = NULL;
    json_draft_free(value);
    *value = changed;
}

json_draft *json_draft_insert_object(json_draft *list, size_t index)
{
    ARRAY_PUSH(list->items, (json_draft){0});
    json_draft *added = &list->items.items[index];
    memmove(added + 1, added, (list->items.count - 1 - index) * sizeof *added);
    *added = (json_draft){.type = JSON_OBJECT, .chars = memory_copy_text("")};
    return added;
}

void json_draft_set(json_draft *object, const char *key, json_type type, const char *chars)
{
    json_draft *member = json_draft_member(object, key);
    if (!member) {
        size_t at = 0;
        while (at < object->items.count && object->items.items[at].type != JSON_ARRAY)
            at++;
        member = json_draft_insert_object(object, at);
        member->key = memory_copy_text(key);
    }
    json_draft_change(member, type, chars);
}

void json_draft_remove(json_draft *object, const char *key)
{
    json_draft *member = json_draft_member(object, key);
    if (!member)
        return;
    json_draft_free(member);
    size_t after = --object->items.count - (size_t)(member - object->items.items);
    memmove(member, member + 1, after * sizeof *member);
}

// The reader also takes "+3", ".5" and "3.", which stay valid, and mean the same, in quotes.
static bool is_strict_number(const char *chars)
{
    static const char digits[] = "0123456789";
    chars += *chars == '-';
    size_t whole = strspn(chars, digits);
    return whole > 0 && (whole == 1 || *chars != '0') &&
           (chars[whole] != '.' || strspn(chars + whole + 1, digits) > 0);
}

static bool is_group(const json_draft *draft)
{
    return draft->type == JSON_ARRAY || draft->type == JSON_OBJECT;
}

static void write_key(const json_draft *draft, text *out)
{
    if (draft->key) {
        text_add_json(out, draft->key);
        text_add(out, ": ");
    }
}

static void write_flat(const json_draft *draft, text *out)
{
    write_key(draft, out);
    if (is_group(draft)) {
        text_add(out, draft->type == JSON_ARRAY ? "[" : "{");
        for (size_t i = 0; i < draft->items.count; i++) {
            text_add(out, i > 0 ? ", " : "");
            write_flat(&draft->items.items[i], out);
        }
        text_add(out, draft->type == JSON_ARRAY ? "]" : "}");
    } else if (draft->type == JSON_STRING ||
               (draft->type == JSON_NUMBER && !is_strict_number(draft->chars))) {
        text_add_json(out, draft->chars);
    } else {
        text_add(out, draft->chars);
    }
}

static void write_at(const json_draft *draft, int indent, text *out)
{
    size_t start = out->length;
    if (indent > 0) {
        write_flat(draft, out);
        if (!is_group(draft) || out->length - start + (size_t)indent < LINE_WIDTH)
            return;
        out->length = start;
    }
    write_key(draft, out);
    text_add(out, draft->type == JSON_ARRAY ? "[" : "{");
    for (size_t i = 0; i < draft->items.count; i++) {
        text_printf(out, "%s\n%*s", i > 0 ? "," : "", indent + 2, "");
        write_at(&draft->items.items[i], indent + 2, out);
    }
    text_printf(out, "\n%*s%s", indent, "", draft->type == JSON_ARRAY ? "]" : "}");
}

void json_draft_write(const json_draft *draft, text *out)
{
    write_at(draft, 0, out);
    text_add(out, "\n");
}
