#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "support/parallel.hpp"
#include "vector/level.hpp"

namespace courseswarm::bindings {

void bind_cec2013(pybind11::module_& module);
void bind_search(pybind11::module_& module);

}  // namespace courseswarm::bindings

PYBIND11_MODULE(_optimize, module) {
    using namespace courseswarm;
    unbind_loading_thread();
    module.def("cpu_quota", cpu_quota, pybind11::arg("root") = "");
    module.def("vector_level", vector::level_name);
    module.def("vector_levels", vector::available_levels);
    module.def("use_vector_level", vector::use_level);
    bindings::bind_cec2013(module);
    bindings::bind_search(module);
}
