#include "sim/tools/report/findings.h"

static void put_parties(const finding *found, const measures *figures, json_writer *json)
{
    const declarations *decls = figures->state.decls;
    finding_parties parties = finding_parties_of(found, figures);
    for (int are_tasks = 1; are_tasks >= 0; are_tasks--) {
        json_begin_array(json, are_tasks ? "tasks" : "interrupts");
        for (size_t index = 0; index < parties.actors.count; index++)
            if (state_is_task(&figures->state, parties.actors.items[index]) == are_tasks)
                json_put_string(json, NULL, name_of_actor(decls, parties.actors.items[index]));
        json_end_array(json);
    }
    json_begin_array(json, "objects");
    for (size_t index = 0; index < parties.semaphores.count; index++)
        json_put_string(json, NULL, name_of_semaphore(decls, parties.semaphores.items[index]));
    json_end_array(json);
    finding_parties_free(&parties);
}

void report_json_finding(const finding *found, const measures *figures, const scenario *plan,
                         json_writer *json)
{
    text message = {0};
    finding_message(found, figures, &message);
    if (plan && found->step != NONE) {
        place at = plan->steps.items[found->step].at;
        text_printf(&message, " The step is at %s:%d:%d.", plan->path, at.line, at.column);
    }
    json_put_string(json, "kind", finding_keyword(found->kind));
    json_put_string(json, "severity", severity_words[found->severity]);
    json_put_string(json, "message", message.chars);
    json_put_integer(json, "t", found->t_ns);
    json_put_integer(json, "count", found->count);
    put_parties(found, figures, json);
    json_put_string(json, "advice", finding_advice(found));
    text_free(&message);
}

void report_json_findings(const measures *figures, const scenario *plan, json_writer *json)
{
    const finding_list *findings = findings_of(figures);
    json_begin_array(json, "findings");
    for (size_t index = 0; index < findings_count(findings); index++) {
        json_begin_object(json, NULL);
        report_json_finding(findings_at(findings, index), figures, plan, json);
        json_end_object(json);
    }
    json_end_array(json);
}
