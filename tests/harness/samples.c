#include "tests/harness/samples.h"

const char sample_inversion[] =
    "{'name':'Inversion','semaphores':[{'name':'bus','kind':'binary','initial':1}],'tasks':["
    "{'name':'low','priority':1,'steps':[{'take':'bus'},{'work':4},{'give':'bus'}]},"
    "{'name':'medium','priority':2,'start':3,'steps':[{'work':8}]},"
    "{'name':'high','priority':3,'start':2,'deadline':9,"
    "'steps':[{'take':'bus'},{'work':2},{'give':'bus'}]}]}";

const char sample_two_mutexes[] =
    "{'kernel':'freertos','semaphores':[{'name':'bus','kind':'mutex'},"
    "{'name':'spi','kind':'mutex'}],'tasks':["
    "{'name':'low','priority':1,'steps':[{'take':'spi'},{'take':'bus'},{'work':3},{'give':'spi'},"
    "{'work':2},{'give':'bus'}]},"
    "{'name':'medium','priority':2,'start':4,'steps':[{'work':4}]},"
    "{'name':'high','priority':3,'start':1,'steps':[{'take':'bus'},{'work':1},{'give':'bus'}]}]}";

const char sample_deadlock[] =
    "{'semaphores':[{'name':'x','kind':'mutex'},{'name':'y','kind':'mutex'}],'tasks':["
    "{'name':'a','priority':1,'steps':[{'take':'x'},{'work':2},{'take':'y'},{'give':'y'},"
    "{'give':'x'}]},"
    "{'name':'b','priority':2,'start':1,'steps':[{'take':'y'},{'work':1},{'take':'x'},"
    "{'give':'x'},{'give':'y'}]}]}";

const char sample_fault[] =
    "{'kernel':'freertos','semaphores':[{'name':'m','kind':'mutex'}],'tasks':[\n"
    "{'name':'a','priority':1,'steps':[{'take':'m'},{'work':4},{'give':'m'}]},\n"
    "{'name':'b','priority':2,'start':1,'steps':[{'work':1},\n"
    "  {'give':'m'}]}]}";

const char sample_endless[] = "{'duration':'100000000s','tasks':["
                              "{'name':'a','priority':1,'period':2,'steps':[{'work':1}]}]}";
