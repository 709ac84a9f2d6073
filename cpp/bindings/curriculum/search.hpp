// How every curriculum search is run from Python.
#pragma once

#include "bindings/background.hpp"

namespace courseswarm::bindings {

// As run_in_background, but Ctrl-C only ends the work, so that the best plan so far is not lost.
// `work` leaves its result in the caller's variables. Returns whether it was interrupted.
template <class Work, class Tick>
bool run_until_interrupted(Stop& stop, Work&& work, Tick&& tick) {
    try {
        const auto interrupts = pybind11::module_::import("courseswarm.model.interrupts");
        run_in_background(stop, std::forward<Work>(work), [&] {
            interrupts.attr("interrupt_if_cancelled")();
            tick();
        });
        // Inside the `try`, so that a signal is either caught here or held back by its handler.
        interrupts.attr("note_plan_found")();
        return false;
    } catch (const pybind11::error_already_set& error) {
        if (!error.matches(PyExc_KeyboardInterrupt)) throw;
        return true;
    }
}

}  // namespace courseswarm::bindings
