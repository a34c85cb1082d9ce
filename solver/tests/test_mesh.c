#include "rig.h"

static cutdg_mesh *make(cutdg_mesh_options options) {
    cutdg_mesh *mesh;
    cutdg_error error;
    ck_assert_msg(cutdg_mesh_new(&options, &mesh, &error) == CUTDG_OK, "%s", error.message);
    return mesh;
}

/* The elements tile [0, 1], and every patch holds a piece of at least h/2. */
static void check_whole(cutdg_mesh_options options) {
    cutdg_mesh *mesh = make(options);
    const size_t count = cutdg_mesh_elements(mesh);
    double length = 0, reached = 0;
    for (size_t e = 0; e < count; e++) {
        const cutdg_element element = cutdg_mesh_element(mesh, e);
        const cutdg_patch patch = cutdg_mesh_patch(mesh, e);
        double largest = 0;
        for (size_t i = 0; i < patch.count; i++)
            largest = fmax(largest, cutdg_mesh_element(mesh, (patch.first + i) % count).size);
        ck_assert(element.size > 0 && element.left == reached && largest >= 0.5);
        length += element.size * cutdg_mesh_h(mesh);
        reached = element.right;
    }
    ck_assert_double_eq(reached, 1);
    ck_assert_double_eq_tol(length, 1, 1e-14);
    cutdg_mesh_free(mesh);
}

START_TEST(a_cut_on_a_face_leaves_the_domain_whole) {
    const double sizes[] = {0, 1, 1e-16, 1 - 1e-16, 1e-300, 0.5};
    for (size_t i = 0; i < sizeof sizes / sizeof sizes[0]; i++) {
        const cutdg_mesh_options plain = {
            .right = 1, .cells = 7, .open = _i % 2, .from_right = _i / 2};
        cutdg_mesh_options at_boundary = plain, everywhere = plain;
        at_boundary.has_boundary_cut = everywhere.has_cut_range = true;
        at_boundary.boundary_cut = everywhere.cut_size = sizes[i];
        everywhere.cut_range[1] = 1;
        check_whole(at_boundary);
        check_whole(everywhere);
    }
}
END_TEST

START_TEST(every_patch_of_a_rough_mesh_has_a_large_piece) {
    cutdg_cut cuts[12];
    for (uint64_t seed = 1; seed <= 240; seed++)
        check_whole(rough_mesh(1 + seed % 12, seed / 12 % 2, seed, cuts));
}
END_TEST

START_TEST(small_pieces_that_meet_across_the_seam_are_tied_at_their_cuts) {
    const cutdg_cut cuts[] = {{0, 0.1, false}, {3, 0.9, false}};
    cutdg_mesh *mesh =
        make((cutdg_mesh_options){.right = 1, .cells = 4, .cuts = cuts, .cut_count = 2});
    const cutdg_patch patch = cutdg_mesh_patch(mesh, 0);
    ck_assert(patch.first == 4 && patch.count == 4);
    cutdg_mesh_free(mesh);
}
END_TEST

START_TEST(a_face_belongs_to_the_cell_on_its_right) {
    for (size_t face = 1; face < 10; face++) {
        const double x = (double)face / 10;
        cutdg_mesh *mesh = make((cutdg_mesh_options){
            .right = 1, .cells = 10, .cut_at = &x, .cut_at_count = 1, .cut_size = 1e-14});
        ck_assert_double_eq(cutdg_mesh_element(mesh, face).size, 1e-14);
        ck_assert(cutdg_mesh_element(mesh, face - 1).tied_right);
        cutdg_mesh_free(mesh);
    }
}
END_TEST

START_TEST(bad_options_are_named) {
    const struct {
        cutdg_mesh_options options;
        const char *cause;
    } bad[] = {
        {{.left = 1, .right = 1, .cells = 4}, "empty"},
        {{.right = NAN, .cells = 4}, "not finite"},
        {{.right = 1}, "0 cells"},
        {{.right = 1, .cells = 4, .has_boundary_cut = true, .boundary_cut = 1.5}, "1.5"},
        {{.right = 1, .cells = 4, .cut_size = -1}, "-1"},
        {{.right = 1, .cells = 4, .cut_at = &(double){2}, .cut_at_count = 1}, "cut point 2"},
    };
    for (size_t i = 0; i < sizeof bad / sizeof bad[0]; i++) {
        cutdg_mesh *mesh;
        cutdg_error error;
        ck_assert_int_eq(cutdg_mesh_new(&bad[i].options, &mesh, &error), CUTDG_BAD_INPUT);
        ck_assert_msg(strstr(error.message, bad[i].cause), "%s", error.message);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_cut_on_a_face_leaves_the_domain_whole, 0, 4);
    tcase_add_test(tests, every_patch_of_a_rough_mesh_has_a_large_piece);
    tcase_add_test(tests, small_pieces_that_meet_across_the_seam_are_tied_at_their_cuts);
    tcase_add_test(tests, a_face_belongs_to_the_cell_on_its_right);
    tcase_add_test(tests, bad_options_are_named);
}
