#include "optimize/search.hpp"

#include <pybind11/stl.h>

#include "bindings/background.hpp"
#include "bindings/optimize/arrays.hpp"
#include "cec2013/function.hpp"
#include "optimize/methods/methods.hpp"
#include "optimize/pacer.hpp"
#include "support/parallel.hpp"

namespace py = pybind11;

namespace courseswarm::bindings {
namespace {

using namespace optimize;
using namespace py::literals;

Box box_of(const Numbers& lower, const Numbers& upper, std::vector<bool> whole = {}) {
    if (lower.size() == 0 || lower.size() != upper.size()) throw py::value_error("Wrong bounds.");
    return {flat(lower), flat(upper), std::move(whole)};
}

Numbers ask(const Search& search) {
    const auto points = search.ask();
    const py::ssize_t n = search.dimension();
    Numbers rows({static_cast<py::ssize_t>(points.size()), n});
    double* to = rows.mutable_data();
    for (const double* point : points) to = std::copy_n(point, n, to);
    return rows;
}

// The whole search, with no call into Python.
void run(Search& search, const cec2013::Function& function, double seconds, int threads) {
    if (function.dimension() != search.dimension()) throw py::value_error("Wrong dimension.");
    Stop stop(seconds);
    run_in_background(stop, [&] {
        Pacer pacer(thread_count(threads));
        std::vector<double> values;
        do {
            values.resize(search.ask().size());
            function.evaluate(search.ask(), values.data(), pacer.threads());
            search.tell(values);
            pacer.record(stop.elapsed(), static_cast<double>(search.evaluations()));
        } while (search.ending() == Ending::none && !stop.due());
    });
}

// Applies one operator of HPSO-GA many times over, for the microbenchmarks.
double repeat_operator(const std::string& name, const Numbers& lower, const Numbers& upper,
                       int times) {
    const Box box = box_of(lower, upper);
    Random random(0);
    const Particle loser = box.random_particle(random), winner = box.random_particle(random);
    const Particle other = box.random_particle(random);
    Particle offspring = loser;
    const auto repeat = [&](auto step) {
        for (int i = 0; i < times; ++i) step(i % 2 ? winner : other);
        return offspring.x[0];
    };
    if (name == "crossover") {
        return repeat([&](auto& guide) { box.cross(offspring, loser, guide, other, random); });
    }
    if (name == "update") return repeat([&](auto& guide) { box.move(offspring, guide, random); });
    if (name == "mutation") return repeat([&](auto&) { box.mutate(offspring, random); });
    throw py::value_error("No such operator.");
}

}  // namespace

void bind_search(py::module_& module) {
    py::class_<Search>(module, "Search")
        .def(py::init([](const Numbers& lower, const Numbers& upper, std::vector<bool> whole,
                         const Numbers& starts, std::string method, Options options, int swarm_size,
                         std::uint64_t seed, std::int64_t evaluations, std::optional<double> target,
                         std::optional<std::int64_t> stall) {
                 return std::make_unique<Search>(
                     box_of(lower, upper, std::move(whole)), flat(starts),
                     SearchSettings{method, options, swarm_size, seed, evaluations, target, stall});
             }),
             "lower"_a, "upper"_a, "whole"_a, "starts"_a, "method"_a, "options"_a, "swarm_size"_a,
             "seed"_a, "evaluations"_a, "target"_a, "stall"_a)
        .def("ask", ask)
        .def("tell", [](Search& search, const Numbers& values) { search.tell(flat(values)); })
        .def("run", run, "function"_a, "seconds"_a, "threads"_a)
        .def_property_readonly("evaluations", &Search::evaluations)
        .def_property_readonly("generations", &Search::generations)
        .def_property_readonly("between_generations", &Search::between_generations)
        .def_property_readonly("ending",
                               [](const Search& search) {
                                   constexpr const char* kNames[] = {"", "target", "stall",
                                                                     "budget"};
                                   return kNames[static_cast<int>(search.ending())];
                               })
        .def("best_point",
             [](const Search& search) {
                 return Numbers(search.dimension(), search.best().x.data());
             })
        .def("history", [](const Search& search, std::size_t skip) {
            const auto& history = search.history();
            const auto rest = std::span(history).subspan(std::min(2 * skip, history.size()));
            return Numbers({std::ssize(rest) / 2, py::ssize_t{2}}, rest.data());
        });
    module.def("methods", [] {
        py::dict methods;
        for (const Method& method : kMethods) {
            methods[method.name.c_str()] = py::make_tuple(method.smallest_swarm, method.defaults);
        }
        return methods;
    });
    module.def("repeat_operator", repeat_operator);
}

}  // namespace courseswarm::bindings
