// Checks JSON against scenarios/scenario.schema.json, as an editor would.
#ifndef TESTS_HARNESS_SCHEMA_H
#define TESTS_HARNESS_SCHEMA_H

#include <cJSON.h>
#include <stdbool.h>

// A part of the schema by its name under "definitions", or the whole for NULL.
const cJSON *schema_definition(const char *name);

// A keyword of JSON Schema that this does not know fails the test.
bool schema_accepts(const cJSON *rules, const cJSON *value);

#endif
