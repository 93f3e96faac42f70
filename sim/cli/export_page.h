// `semsim export --format html`.
#ifndef SIM_CLI_EXPORT_PAGE_H
#define SIM_CLI_EXPORT_PAGE_H

#include "sim/cli/command.h"

cli_status cli_export_page(const cli_arguments *arguments, const char *path);

#endif
