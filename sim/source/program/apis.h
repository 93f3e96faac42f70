// The APIs that a program may be written for. To add one, give it a row in apis.c and a package in
// mk/native.mk: the include folders and the libraries come from its pkg-config file.
#ifndef SIM_SOURCE_PROGRAM_APIS_H
#define SIM_SOURCE_PROGRAM_APIS_H

#include "sim/source/program/process.h"
#include "sim/support/diagnostics.h"

// What an API's own steps can read and add to.
typedef struct {
    word_list sources;
    word_list included; // headers, as program_api_find takes them
    const word_list *user_flags;
    word_list flags;  // for the compiler, ahead of the user's
    word_list inputs; // every file whose change needs a new build
    diagnostics *problems;
} api_setup;

typedef struct {
    const char *package;        // "freertos", for semsim-freertos.pc
    const char *const *headers; // including any of these selects it; ends with NULL
    const char *ending;         // and so does a source with this ending; may be NULL

    // The rest may be NULL.
    // Reads settings that lie beside the sources. False after adding to `problems`.
    bool (*configure)(api_setup *setup);
    // Rewrites the text of a source with `ending` before it is compiled. It adds a #line.
    void (*rewrite)(const char *path, const char *original, text *out);
} program_api;

// `included` has the paths of the headers, or their names where none was found. NULL if no API
// fits.
const program_api *program_api_find(const word_list *sources, const word_list *included);

bool prj_conf_configure(api_setup *setup);
bool sdkconfig_configure(api_setup *setup);
bool sketch_configure(api_setup *setup);
void sketch_rewrite(const char *path, const char *original, text *out);

bool path_is_named(const char *path, const char *name); // after links and dots are followed
bool path_has_ending(const char *path, const char *ending);
void path_add_folder(const char *path, text *out); // "." if it names none

#endif
