#include "sim/analysis/analysis.h"

void analysis_reset(analysis *self, const declarations *decls)
{
    measures_reset(&self->figures, decls);
    if (!self->findings)
        self->findings = findings_new();
    findings_reset(self->findings);
}

void analysis_add(analysis *self, const event *happened)
{
    measures_add(&self->figures, happened);
    findings_add(self->findings, &self->figures, happened);
}

void analysis_free(analysis *self)
{
    measures_free(&self->figures);
    findings_free(self->findings);
    self->findings = NULL;
}
