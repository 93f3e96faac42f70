// A list of strings, such as the arguments of a command.
#ifndef SIM_SUPPORT_WORD_LIST_H
#define SIM_SUPPORT_WORD_LIST_H

#include "sim/support/memory.h"

#include <stdbool.h>

// It owns its words. All zeroes is empty; otherwise a NULL follows the last.
typedef ARRAY(char *) word_list;

void word_list_add(word_list *list, const char *format, ...) __attribute__((format(printf, 2, 3)));
void word_list_add_all(word_list *list, const word_list *more);
void word_list_add_split(word_list *list, const char *line); // at white space
bool word_list_has(const word_list *list, const char *word);
void word_list_free(word_list *list);

#endif
