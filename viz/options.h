// Reads the options that render and view share. Each returns false after printing an error.
#ifndef VIZ_OPTIONS_H
#define VIZ_OPTIONS_H

#include "sim/cli/picture_options.h"
#include "viz/layout/layout.h"
#include "viz/model/lane_plan.h"

// The files and their variants. `request` ends with document_request_free either way.
bool options_request(const cli_arguments *arguments, document_request *request);

// --theme and --scale. Each is left alone if its option is absent.
bool options_looks(const cli_arguments *arguments, const theme **colours, double *scale);

// Adds --lanes to the plan, which is left to be applied.
bool options_lanes(const cli_arguments *arguments, const document *shown, lane_plan *plan);

// Sets the range from --from and --to, or else to all that is held, and makes a run that is too
// long for memory hold that part. After a failure the document can only be freed.
bool options_range(const cli_arguments *arguments, document *shown, int64_t *from_ns,
                   int64_t *to_ns);

#endif
