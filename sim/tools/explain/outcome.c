// When a job began and ended, and how that stands to its deadline.
#include "sim/tools/explain/explain.h"

void explain_outcome(const explanation *self, int32_t task, text *out)
{
    const worst_job *job = &self->jobs.items[task].job;
    const declared_actor *declared = &self->state.decls->actors.items[task];
    text_printf(out, " was released at %s and ", TIME_TEXT(job->release_ns));
    if (job->is_finished)
        text_printf(out, "done at %s", TIME_TEXT(job->release_ns + job->response_ns));
    else
        text_printf(out, "was not done when the %s ended at %s",
                    self->state.actors.items[task].status == STATUS_ENDED ? "task" : "run",
                    TIME_TEXT(job->release_ns + job->response_ns));
    int64_t late_ns = explain_late_ns(job, declared);
    if (late_ns > 0)
        text_printf(out, ", %s after its deadline", TIME_TEXT(late_ns));
    else if (late_ns == 0)
        text_add(out, ", which was its deadline");
    else if (job->is_finished && declared->deadline_ns == job->response_ns && job->response_ns)
        text_add(out, ", just in time");
    else if (job->is_finished && declared->deadline_ns)
        text_printf(out, ", with %s to spare", TIME_TEXT(declared->deadline_ns - job->response_ns));
    text_add(out, ".");
}
