// Pieces of scenarios, written with ' for ", for tables of cases.
#ifndef TESTS_HARNESS_STEPS_H
#define TESTS_HARNESS_STEPS_H

#define SECTION(lock, work) "{'take':'" lock "'},{'work':" #work "},{'give':'" lock "'}"
#define NESTED(outer, inner)                                                                       \
    "{'take':'" outer "'},{'work':1}," SECTION(inner, 2) ",{'give':'" outer "'}"
#define ONCE(name, priority, start, steps)                                                         \
    "{'name':'" name "','priority':" #priority ",'start':" #start ",'steps':[" steps "]}"
#define PERIODIC(name, priority, work, period)                                                     \
    "{'name':'" name "','priority':" #priority ",'period':" #period ",'steps':[{'work':" #work "}" \
    "]"                                                                                            \
    "}"
#define FOREVER(steps) "{'repeat':'forever','steps':[" steps "]}"

// The mutexes a, b and c, and the signal s.
#define MUTEXES                                                                                    \
    "'semaphores':[{'name':'a','kind':'mutex'},{'name':'b','kind':'mutex'},{'name':'c','kind':'"   \
    "mutex'},{'name':'s','kind':'binary'}]"

#endif
