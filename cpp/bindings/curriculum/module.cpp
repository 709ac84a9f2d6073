#include <pybind11/pybind11.h>

#include "support/parallel.hpp"

namespace courseswarm::bindings {

void bind_figures(pybind11::module_& module);
void bind_problem(pybind11::module_& module);
void bind_live(pybind11::module_ module);
void bind_editing(pybind11::module_ module);
void bind_paths(pybind11::module_ module);
void bind_planner(pybind11::module_& module);
void bind_evidence(pybind11::module_ module);
void bind_rows(pybind11::module_& module);
void bind_paper(pybind11::module_ module);
void bind_reasons(pybind11::module_ module);
void bind_advice(pybind11::module_ module);

}  // namespace courseswarm::bindings

PYBIND11_MODULE(_curriculum, module) {
    using namespace courseswarm;
    unbind_loading_thread();
    module.attr("HAS_OPENMP") = kHasOpenMp;
    module.def("thread_count", &thread_count, pybind11::arg("wanted") = 0);
    bindings::bind_figures(module);
    bindings::bind_problem(module);
    bindings::bind_evidence(module.def_submodule("evidence"));
    bindings::bind_planner(module);
    bindings::bind_rows(module);
    bindings::bind_paper(module.def_submodule("paper"));
    bindings::bind_reasons(module.def_submodule("reasons"));
    bindings::bind_live(module.def_submodule("live"));
    bindings::bind_advice(module.def_submodule("advice"));
    bindings::bind_editing(module.def_submodule("editing"));
    bindings::bind_paths(module.def_submodule("paths"));
}
