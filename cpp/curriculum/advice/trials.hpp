// A trial applies a change to the model, plans from nothing, and undoes the change. So it finds
// what `plan` would find for the changed cohort, with the same aim and seed.
#pragma once

#include <functional>

#include "curriculum/advice/change.hpp"

namespace courseswarm::curriculum::advice {

// What the planner found for one change.
struct Searched {
    Plan plan;
    std::vector<double> prices;  // by offering: students served per extra seat
};

struct MeetingTime {
    int minutes;  // of study
    std::vector<Span> meetings;
};

// What the searches need from the program around them. They call it only on their own thread, and
// end if it throws.
struct Host {
    // Does a long step, with a stop that is due after so many seconds.
    std::function<void(double seconds, const std::function<void(const Stop&)>& step)> run;
    // When a copy of an offering's course might meet in a period. That takes a calendar.
    std::function<std::vector<MeetingTime>(int offering, int period)> meeting_times;
    // The students whose earlier results rule such a copy out.
    std::function<std::vector<int>(int offering, int period)> barred;
    // If it is set, it plans several changes at once in place of the model.
    std::function<std::vector<Searched>(const std::vector<Change>&)> plan_on_workers;
    // Hears of each plan that the model has made.
    std::function<void()> on_planned;
};

struct Trial {
    Change change;
    Plan plan;
    std::vector<double> prices;  // none is negative
    Tally tally{};
    int first_choices = 0;
    Totals score{};  // the greater is better; empty if the plan breaks a pin
    Plan needed{};   // the part of the plan that the score depends on

    // One that an aim can name, in the core's steps.
    std::int64_t figure(std::string_view name) const;
};

inline bool serves_first(const Aim& aim) { return !aim.is_fair && aim.figures[0] == "served"; }

// Whether the planner may stop after the aim's first tier, if only the students served count.
bool first_tier_settles_served(const ProblemData& problem, const Aim& aim);

class Trials {
  public:
    // With `counts_served_only`, a score is the students served. Otherwise it is the aim's figures
    // as far as the rank sum. `seconds` limits each trial.
    Trials(const ProblemData& problem, std::vector<int> lots, PlannerOptions options,
           double seconds, bool counts_served_only, Host host);

    // As it is today, unless a change is applied to `model()`.
    const ProblemData& problem() const { return model_.problem(); }
    Model& model() { return model_; }
    const Host& host() const { return host_; }
    int threads() const { return options_.threads; }
    bool counts_served_only() const { return counts_served_only_; }

    std::vector<Trial> run(const std::vector<Change>& changes);
    Trial assess(const Change& change, Searched searched);

    // The trial of `lean`, which is the part of its change that `best` used, if it beats `today`.
    std::optional<Trial> confirm(const Trial& today, Trial best, const Change& lean);

    // Returns step(stop). Any other step that may take long goes through here, so it can be ended.
    template <class Step>
    auto interruptibly(Step&& step) const {
        std::invoke_result_t<Step, const Stop&> result;
        host_.run(Stop().limit(), [&](const Stop& stop) { result = step(stop); });
        return result;
    }

  private:
    Trial assess_applied(const Change& change, Searched searched) const;

    Model model_;
    std::vector<int> lots_;
    PlannerOptions options_;
    double seconds_;
    bool counts_served_only_;
    Host host_;
};

}  // namespace courseswarm::curriculum::advice
