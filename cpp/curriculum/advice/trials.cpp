#include "curriculum/advice/trials.hpp"

#include <stdexcept>

namespace courseswarm::curriculum::advice {
namespace {

bool is_gain(std::string_view figure) { return figure == "served" || figure == "goals_met"; }

// A saving that the aim puts after the goals and their ranks is no reason to change a catalogue.
// Nor is a plan that moves fewer students.
Totals score_under(const Aim& aim, const Trial& trial) {
    Totals score;
    std::size_t counted = 0;
    for (std::string_view name : aim.figures) {
        if (name == costs::Changes::kName) continue;
        score.push_back(is_gain(name) ? trial.figure(name) : -trial.figure(name));
        if (is_gain(name) || name == costs::RankSum::kName) counted = score.size();
    }
    score.resize(counted);
    return score;
}

Plan empty_plan(const ProblemData& problem) {
    return Plan::of(std::vector<std::vector<int>>(problem.students.size()));
}

}  // namespace

std::int64_t Trial::figure(std::string_view name) const {
    if (is_gain(name)) return name == "served" ? tally.served : tally.goals_met;
    const auto cost = std::ranges::find(kCosts, name, &costs::Entry::name);
    if (cost == kCosts.end()) throw std::invalid_argument("invalid figure");
    const auto measure = cost - kCosts.begin();
    return tally.measures[measure] + (measure == kRankExcess ? tally.goals_met : 0);
}

// Plans that tie in priorities may differ in the students served, until later tiers decide.
bool first_tier_settles_served(const ProblemData& problem, const Aim& aim) {
    const auto is_usual = [](const Student& student) { return student.priority == 1; };
    return serves_first(aim) && std::ranges::all_of(problem.students, is_usual);
}

Trials::Trials(const ProblemData& problem, std::vector<int> lots, PlannerOptions options,
               double seconds, bool counts_served_only, Host host)
    : model_(problem, empty_plan(problem)),
      lots_(std::move(lots)),
      options_(std::move(options)),
      seconds_(seconds),
      counts_served_only_(counts_served_only),
      host_(std::move(host)) {
    options_.served_only = counts_served_only && first_tier_settles_served(problem, options_.aim);
}

std::vector<Trial> Trials::run(const std::vector<Change>& changes) {
    std::vector<Trial> trials;
    if (host_.plan_on_workers) {
        std::vector<Searched> found = host_.plan_on_workers(changes);
        for (const Change& change : changes)
            trials.push_back(assess(change, std::move(found.at(trials.size()))));
        return trials;
    }
    for (const Change& change : changes) {
        host_.run(seconds_, [&](const Stop& stop) {
            const Applied applied(model_, change);
            Planned planned = model_.optimise(lots_, options_, stop);
            trials.push_back(assess_applied(change, {std::move(planned.plan), planned.prices}));
        });
        host_.on_planned();
    }
    return trials;
}

Trial Trials::assess(const Change& change, Searched searched) {
    return interruptibly([&](const Stop&) {
        const Applied applied(model_, change);
        problem().check(searched.plan);
        if (searched.prices.size() != problem().offerings.size())
            throw std::invalid_argument("invalid prices");
        return assess_applied(change, std::move(searched));
    });
}

Trial Trials::assess_applied(const Change& change, Searched searched) const {
    Trial trial{change, std::move(searched.plan), std::move(searched.prices)};
    for (double& price : trial.prices) price = std::max(0.0, price);
    // Under another aim, the seats of students who are not served may come first.
    const bool needs_only_served = counts_served_only_ && serves_first(options_.aim);
    Judge judge(problem());
    for (int student = 0; student < problem().student_count(); ++student) {
        const Verdict verdict = judge.judge(student, trial.plan[student]);
        trial.tally.add(verdict);
        for (const GoalMet& goal : judge.goals_met()) trial.first_choices += goal.rank == 1;
        const bool is_needed = verdict.served || !needs_only_served;
        trial.needed.push_back(is_needed ? trial.plan[student] : std::span<const int>());
    }
    // Today's plan always has a score, since it is the one to beat.
    if (trial.tally.measures[kUnpinned] > 0 && change != Change{}) return trial;
    trial.score =
        counts_served_only_ ? Totals{trial.tally.served} : score_under(options_.aim, trial);
    return trial;
}

std::optional<Trial> Trials::confirm(const Trial& today, Trial best, const Change& lean) {
    if (lean == today.change) return std::nullopt;
    if (lean != best.change) best = std::move(run({lean})[0]);
    if (best.score <= today.score) return std::nullopt;
    return best;
}

}  // namespace courseswarm::curriculum::advice
