#include "tests/viz/drawn.h"

#include <check.h>
#include <string.h>

drawn drawn_request(document_request *request)
{
    diagnostics problems = {0};
    drawn self = {.shown = document_open(request, NULL, &problems), .letters = fonts_new()};
    ck_assert_msg(self.shown != NULL, "%s",
                  problems.list.count ? problems.list.items[0].message : "");
    diagnostics_free(&problems);
    document_request_free(request);
    self.view = layout_default_view(self.shown, (box){0, 0, 1200, 0});
    self.view.has_notes = true;
    drawn_again(&self);
    return self;
}

drawn drawn_file(const char *path)
{
    document_request request = {0};
    ARRAY_PUSH(request.paths, path);
    return drawn_request(&request);
}

drawn drawn_protocols(const char *path)
{
    document_request request = {0};
    ARRAY_PUSH(request.paths, path);
    for (int i = 0; i < PROTOCOL_COUNT; i++)
        ARRAY_PUSH(request.variants,
                   (scenario_overrides){.has_protocol = true, .protocol = (kernel_protocol)i});
    return drawn_request(&request);
}

void drawn_again(drawn *self)
{
    layout_build(&self->picture, self->shown, &self->view, self->letters);
}

void drawn_free(drawn *self)
{
    layout_free(&self->picture);
    fonts_free(self->letters);
    document_free(self->shown);
}

int32_t drawn_lane(const drawn *self, const char *name)
{
    const timeline *line = self->shown->runs.items[0].line;
    int32_t actor = declarations_find_actor(line->decls, name);
    if (actor != NONE)
        return line->actor_lanes.items[actor];
    int32_t semaphore = declarations_find_semaphore(line->decls, name);
    ck_assert_msg(semaphore != NONE, "no lane is called %s", name);
    return line->semaphore_lanes.items[semaphore];
}

const track *drawn_track(const drawn *self, const char *name, int kind)
{
    return &self->shown->runs.items[0].line->lanes.items[drawn_lane(self, name)].tracks[kind];
}

const shape *drawn_text(const drawn *self, const char *lane_name, const char *part)
{
    const shapes *all = &self->picture.drawn;
    box within = lane_name ? layout_find_row(&self->picture, 0, drawn_lane(self, lane_name))->at
                           : self->picture.view.area;
    for (size_t i = 0; i < all->list.count; i++) {
        const shape *each = &all->list.items[i];
        if (each->kind == SHAPE_TEXT && strstr(shapes_chars(all, each), part) &&
            box_contains(within, each->at.x, each->at.y + each->at.height / 2))
            return each;
    }
    return NULL;
}
