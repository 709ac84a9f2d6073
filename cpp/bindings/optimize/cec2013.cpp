#include <algorithm>
#include <cmath>

#include "bindings/background.hpp"
#include "bindings/optimize/arrays.hpp"
#include "cec2013/function.hpp"

namespace py = pybind11;

namespace courseswarm::bindings {
namespace {

Numbers evaluate(const cec2013::Function& function, const Numbers& points) {
    const int n = function.dimension();
    if (points.ndim() != 2 || points.shape(1) != n) throw py::value_error("Wrong shape of points.");
    Numbers result(points.shape(0));
    double* values = result.mutable_data();
    std::vector<const double*> rows(points.shape(0));
    for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = points.data() + i * n;
    {
        const GilReleased released;
        function.evaluate(rows, values);
        // The kernels' maths takes finite numbers for granted, which only a search guarantees.
        for (std::size_t i = 0; i < rows.size(); ++i) {
            if (!std::all_of(rows[i], rows[i] + n, [](double x) { return std::isfinite(x); })) {
                values[i] = std::nan("");
            }
        }
    }
    return result;
}

}  // namespace

void bind_cec2013(py::module_& module) {
    py::class_<cec2013::Function>(module, "Cec2013")
        .def(py::init([](int number, int dim, const Numbers& shifts, const Numbers& rotations) {
            return std::make_unique<cec2013::Function>(number, dim, flat(shifts), flat(rotations));
        }))
        .def_property_readonly("optimum", &cec2013::Function::optimum)
        .def("evaluate", evaluate);
}

}  // namespace courseswarm::bindings
