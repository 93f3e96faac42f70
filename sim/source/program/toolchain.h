// The compiler, and semsim's own headers and libraries.
#ifndef SIM_SOURCE_PROGRAM_TOOLCHAIN_H
#define SIM_SOURCE_PROGRAM_TOOLCHAIN_H

#include "sim/source/program/cache.h"
#include "sim/source/program/process.h"

typedef struct {
    word_list command; // $CC, which may be several words
    bool is_clang;
} compiler;

// For C++ it is $CXX, if that is set. Its version goes into `key`.
bool compiler_find(compiler *found, bool is_for_cpp, cache_key *key, diagnostics *problems);

// The flags that make it call the hooks, and say where in the source each call is.
void compiler_add_hooks(const compiler *found, word_list *flags);

// gcc puts no hook in an empty block, so `for (;;);` would take no time. Copies its assembly
// output, which it cuts up, with a hook in each such loop.
void compiler_hook_empty_loops(char *assembly, text *out);

typedef struct {
    text headers; // the folder that has those of every API
    word_list compile_flags, link_flags;
} api_package;

// Looks beside this program, as in the build folder, and then above it, as when installed or from a
// test. The library's identity goes into `key`.
bool package_find(api_package *found, const char *name, cache_key *key, diagnostics *problems);
void package_free(api_package *found);

#endif
