// Which extra section, at what time, would do the most good.
#include <set>
#include <tuple>

#include "curriculum/advice/advice.hpp"
#include "curriculum/advice/claims.hpp"
#include "curriculum/advice/estimates.hpp"
#include "curriculum/advice/params.hpp"

namespace courseswarm::curriculum::advice {
namespace {

// What two offerings have in common if a copy of either would come to the same.
using Kind = std::tuple<int, int, int, int, int, int, std::set<int>, std::set<int>>;

Kind kind_of(const Catalogue& catalogue, int index) {
    const Offering& offering = catalogue.offerings[index];
    const Course& course = catalogue.courses[offering.course];
    const auto as_set = [](std::span<const int> row) { return std::set(row.begin(), row.end()); };
    return {course.subject,
            course.part,
            course.link,
            course.parent,
            offering.difficulty,
            offering.minutes,
            as_set(catalogue.needs(index)),
            as_set(catalogue.course_only[offering.course])};
}

// One offering of each kind to copy: the largest, and of those the latest.
std::vector<int> originals(const Catalogue& catalogue) {
    std::vector<int> by_size(catalogue.offerings.size()), chosen;
    std::iota(by_size.begin(), by_size.end(), 0);
    std::ranges::stable_sort(by_size, {}, [&](int o) {
        return std::pair(catalogue.offerings[o].capacity, catalogue.offerings[o].period);
    });
    std::map<Kind, std::size_t> places;
    for (int o : by_size) {
        if (catalogue.offerings[o].capacity == 0 || catalogue.offerings[o].self_paced) continue;
        const auto [place, is_new] = places.try_emplace(kind_of(catalogue, o), chosen.size());
        if (is_new) chosen.emplace_back();
        chosen[place->second] = o;
    }
    return chosen;
}

// At the same time, and with as many seats as the original can fill.
Section twin_of(const Catalogue& catalogue, int original) {
    const Offering& offering = catalogue.offerings[original];
    const int pool = catalogue.courses[offering.course].pool;
    const int seats =
        std::min(offering.capacity, pool == kNone ? kUnlimited : catalogue.pool_seats[pool]);
    Section twin{
        original, offering.period, offering.minutes, seats, std::min(offering.minimum, seats), {}};
    if (offering.pattern == kNone) return twin;
    const auto meetings = catalogue.times.patterns[offering.pattern];
    twin.meetings.assign(meetings.begin(), meetings.end());
    return twin;
}

class SectionSearch {
  public:
    SectionSearch(Trials& trials, const Trial& today, int first_open)
        : trials_(trials), problem_(trials.problem()), today_(today), first_open_(first_open) {}

    // The best few times of the few courses whose copies promise most at today's prices.
    std::vector<Section> by_prices() const {
        std::vector<Section> copies;
        for (int original : promising_at_any_time()) add_copies(original, copies);
        copies = promising(copies);
        std::vector<Section> shortlist;
        for (int original : first_originals(copies, kCoursesTried)) {
            std::size_t times = 0;
            for (const Section& copy : copies) {
                if (copy.like == original && times++ < kTimesTried) shortlist.push_back(copy);
            }
        }
        return shortlist;
    }

    // Students who wait for a seat are known to be free when its course meets.
    std::vector<Section> by_claims() const {
        std::vector<Section> twins;
        std::set<Kind> kinds;
        for (int offering : most_claimed(problem_, find_claims(trials_, today_.plan))) {
            if (twins.size() < kCoursesTried && kinds.insert(kind_of(problem_, offering)).second)
                twins.push_back(twin_of(problem_, offering));
        }
        return twins;
    }

  private:
    static std::vector<int> first_originals(std::span<const Section> copies, std::size_t most) {
        std::vector<int> found;
        for (const Section& copy : copies) {
            if (found.size() < most && !contains(found, copy.like)) found.push_back(copy.like);
        }
        return found;
    }

    // Appraising every time of every course would take too long. So each course is first appraised
    // without meetings, as if it suited everyone.
    std::vector<int> promising_at_any_time() const {
        std::vector<Section> copies;
        for (int original : originals(problem_)) {
            if (problem_.offerings[original].pattern == kNone) {
                add_copies(original, copies);
            } else {
                copies.emplace_back(twin_of(problem_, original)).meetings.clear();
            }
        }
        return first_originals(promising(copies), kCoursesTimed);
    }

    // Those that would gain anything at today's prices, the most first.
    std::vector<Section> promising(std::span<const Section> copies) const {
        if (copies.empty()) return {};
        const std::vector<double> worth = trials_.interruptibly([&](const Stop& stop) {
            ProblemData with_all = problem_;
            for (const Section& copy : copies) {
                append_section(with_all, copy.as_edit());
                // A short course that lost its meetings may still lead to another in its period.
                Offering& added = with_all.offerings.back();
                const bool lost_meetings =
                    copy.meetings.empty() && problem_.offerings[copy.like].pattern != kNone;
                if (lost_meetings) added.self_paced = !added.is_section() && added.credits == 0;
            }
            with_all.index();
            return appraise_sections(with_all, today_.prices, stop);
        });
        std::vector<Section> ranked;
        for (int place : places_above(0, worth)) ranked.push_back(copies[place]);
        return ranked;
    }

    // In each of the nearest periods, and at each time at which it might meet there.
    void add_copies(int original, std::vector<Section>& copies) const {
        Section copy = twin_of(problem_, original);
        for (int period : nearest_periods(original)) {
            copy.period = period;
            if (problem_.offerings[original].pattern == kNone) {
                copies.push_back(copy);
                continue;
            }
            copy.time = kNone;
            for (const auto& [minutes, meetings] : trials_.host().meeting_times(original, period)) {
                ++copy.time, copy.minutes = minutes, copy.meetings = meetings;
                copies.push_back(copy);
            }
        }
    }

    // Of those that are open, and in which its parent runs if it has one.
    std::vector<int> nearest_periods(int original) const {
        const Offering& offering = problem_.offerings[original];
        std::vector<int> periods;
        if (const int parent = problem_.courses[offering.course].parent; parent != kNone) {
            for (int o : problem_.offerings_of(parent))
                periods.push_back(problem_.offerings[o].period);
        } else {
            for (int p = first_open_; p < problem_.period_count(); ++p) periods.push_back(p);
        }
        std::ranges::stable_sort(periods, {}, [&](int p) { return std::abs(p - offering.period); });
        periods.resize(std::min(periods.size(), kMostPeriods));
        return periods;
    }

    const Trials& trials_;
    const ProblemData& problem_;
    const Trial& today_;
    int first_open_;
};

}  // namespace

std::vector<Trial> find_sections(Trials& trials, const Trial& today, int first_open) {
    const ProblemData& problem = trials.problem();
    const SectionSearch search(trials, today, first_open);
    std::vector<Change> changes;
    const auto propose = [&](std::vector<Section> sections) {
        for (Section& section : sections) {
            section.barred = trials.host().barred(section.like, section.period);
            const Change change{.section = section};
            if (!contains(changes, change)) changes.push_back(change);
        }
    };
    if (trials.counts_served_only()) propose(search.by_prices());
    if (!trials.counts_served_only() || !problem.limits().empty()) propose(search.by_claims());

    std::vector<Trial> tried = trials.run(changes), best;
    std::ranges::stable_sort(tried, std::greater{}, &Trial::score);
    std::set<Kind> kinds;
    for (Trial& trial : tried) {
        if (trial.score <= today.score || best.size() == kSectionsAdvised) break;
        // A course's length may differ by period, so its last offering stands for it.
        const int course = problem.offerings[trial.change.section->like].course;
        if (kinds.insert(kind_of(problem, problem.offerings_of(course).back())).second)
            best.push_back(std::move(trial));
    }
    return best;
}

}  // namespace courseswarm::curriculum::advice
