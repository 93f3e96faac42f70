#include "viz/model/job_list.h"

static void close_first(job_list *self, const event *events, int32_t index)
{
    listed_job *job = &self->all.items[self->first_open++];
    job->end_event = index;
    job->response_ns = events[index].t_ns - job->release_ns;
    job->is_finished = events[index].kind == EVENT_COMPLETE;
}

// Jobs that were released before the part that is held are not in the list.
static bool is_open(const job_list *self, const event *events, size_t position, int64_t number)
{
    return position >= self->first_open && position < self->all.count &&
           events[self->all.items[position].release_event].value == number;
}

void job_list_add(job_list *self, const event *events, int32_t index)
{
    const event *happened = &events[index];
    if (happened->kind == EVENT_RELEASE)
        ARRAY_PUSH(self->all, (listed_job){.release_ns = happened->t_ns, .release_event = index});
    else if (happened->kind == EVENT_WITHDRAW)
        self->all.count -= is_open(self, events, self->all.count - 1, happened->value);
    else if (happened->kind == EVENT_COMPLETE &&
             is_open(self, events, self->first_open, happened->value))
        close_first(self, events, index);
    else if (happened->kind == EVENT_EXIT || happened->kind == EVENT_END)
        while (self->first_open < self->all.count)
            close_first(self, events, index);
}

// Jobs end in the order of their releases, so either time can be searched for.
static size_t seek(const job_list *self, int64_t t_ns, bool by_end)
{
    size_t low = 0;
    for (size_t high = self->all.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        const listed_job *job = &self->all.items[middle];
        if ((by_end ? job_end_ns(job) : job->release_ns) < t_ns)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

size_t job_list_seek(const job_list *self, int64_t t_ns)
{
    return seek(self, t_ns, false);
}

const listed_job *job_list_at(const job_list *self, int64_t t_ns)
{
    size_t index = seek(self, t_ns + 1, true);
    if (index == self->all.count || self->all.items[index].release_ns > t_ns)
        index = seek(self, t_ns, true);
    bool is_found = index < self->all.count && self->all.items[index].release_ns <= t_ns;
    return is_found ? &self->all.items[index] : NULL;
}

const listed_job *job_list_longest(const job_list *self, int64_t from_ns, int64_t to_ns)
{
    const listed_job *longest = NULL;
    for (size_t i = job_list_seek(self, from_ns);
         i < self->all.count && self->all.items[i].release_ns <= to_ns; i++)
        if (!longest || self->all.items[i].response_ns > longest->response_ns)
            longest = &self->all.items[i];
    return longest;
}
