// The listing of a C program, from its source files.
#ifndef VIZ_MODEL_LISTING_CODE_H
#define VIZ_MODEL_LISTING_CODE_H

#include "viz/model/listing.h"

// `out` has an empty list for each actor, and keeps it where a file cannot be read.
void listing_code_fill(listing *out, const word_list *files, const timeline *line);

#endif
