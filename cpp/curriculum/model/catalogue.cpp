#include "curriculum/model/catalogue.hpp"

#include <map>
#include <tuple>

#include "curriculum/model/shared_rules.hpp"

namespace courseswarm::curriculum {
namespace {

// Numbers keys in the order in which they first come.
template <class Key>
int number_of(std::map<Key, int>& numbers, const Key& key) {
    return numbers.try_emplace(key, static_cast<int>(numbers.size())).first->second;
}

void add_once(std::vector<int>& items, int item) {
    if (!contains(items, item)) items.push_back(item);
}

}  // namespace

void Catalogue::index() {
    validate();
    times.tabulate();
    const auto list_by = [&](Ragged<int>& lists, std::size_t count, int Offering::* key) {
        lists.group(static_cast<int>(count), [&](auto add) {
            for (int o = 0; o < offering_count(); ++o) add(offerings[o].*key, o);
        });
    };
    list_by(offerings_of_, courses.size(), &Offering::course);
    relate_offerings();
    list_by(parallel_sets_, offerings.size(), &Offering::parallel_set);
    teaching_.group(objective_count, [&](auto add) {
        for (int o = 0; o < offering_count(); ++o) {
            for (int objective : teaches(o)) add(objective, o);
        }
    });
    extents_.clear();
    for (const Offering& offering : offerings) {
        if (offering.pattern == kNone) {
            extents_.push_back(times.periods[offering.period]);
        } else {
            const auto meetings = times.patterns[offering.pattern];
            extents_.push_back({meetings.front().start, meetings.back().end});
        }
    }
    has_minimum_ = std::ranges::any_of(offerings, &Offering::minimum);
    find_shapes();
    make_limits();
}

void Catalogue::relate_offerings() {
    std::map<std::tuple<int, int, int>, int> parallel_sets;
    std::map<std::pair<int, int>, int> families;
    for (Offering& offering : offerings) {
        const Course& course = courses[offering.course];
        offering.parallel_set =
            number_of(parallel_sets, {course.subject, offering.period, course.part});
        offering.family = offering.link = offering.parent = kNone;
        if (course.part == kNone) continue;
        offering.family = number_of(families, {course.subject, offering.period});
        offering.link = course.link;
        if (course.parent == kNone) continue;
        for (int parent : offerings_of(course.parent)) {
            if (offerings[parent].period == offering.period) offering.parent = parent;
        }
    }
}

// The parts that a link offers come from all the courses, whether or not they run in the period.
// Otherwise a lecture could be taken without its lab in a period when no lab runs.
void Catalogue::find_shapes() {
    std::map<int, std::vector<int>> links_of;                  // by subject
    std::map<std::pair<int, int>, std::vector<int>> parts_of;  // by subject and link
    for (const Course& course : courses) {
        if (course.part == kNone) continue;
        if (course.link != kNone) add_once(links_of[course.subject], course.link);
        add_once(parts_of[{course.subject, course.link}], course.part);
    }
    std::map<int, std::vector<int>> sections_of;  // by family
    for (int o = 0; o < offering_count(); ++o) {
        if (offerings[o].is_section()) sections_of[offerings[o].family].push_back(o);
    }
    const auto course_of = [&](int offering) { return courses[offerings[offering].course]; };
    const auto can_join = [&](int section, int link) {
        const auto is_linked = [&](int o) {
            return offerings[o].link == kNone || offerings[o].link == link;
        };
        if (course_of(section).parent == kNone) return is_linked(section);
        const int parent = offerings[section].parent;
        return is_linked(section) && parent != kNone && is_linked(parent) &&
               offerings[parent].family == offerings[section].family &&
               course_of(parent).part != course_of(section).part;
    };

    shape_parts.clear(), part_sections.clear(), shapes_of_.clear();
    for (const auto& [family, sections] : sections_of) {
        const int subject = course_of(sections[0]).subject;
        std::vector<int> shapes;
        for (int link : links_of.contains(subject) ? links_of[subject] : std::vector{kNone}) {
            std::vector<int> parts = parts_of[{subject, kNone}];
            for (int part : parts_of[{subject, link}]) add_once(parts, part);
            std::vector<std::vector<int>> by_part(parts.size());
            for (int section : sections) {
                if (!can_join(section, link)) continue;
                by_part[std::ranges::find(parts, course_of(section).part) - parts.begin()]
                    .push_back(section);
            }
            if (std::ranges::any_of(by_part, &std::vector<int>::empty)) continue;
            std::iota(parts.begin(), parts.end(), part_sections.size());
            for (const auto& own : by_part) part_sections.push_back(own);
            shapes.push_back(shape_parts.size());
            shape_parts.push_back(parts);
        }
        shapes_of_.push_back(shapes);
    }
}

void Catalogue::make_limits() {
    std::vector<Limit> all;
    for (int rule = 0; rule < std::ssize(kSharedRules); ++rule) {
        for (Limit& limit : kSharedRules[rule].limits(*this)) {
            limit.rule = rule;
            all.push_back(std::move(limit));
        }
    }
    set_limits(std::move(all));
}

void Catalogue::set_limits(std::vector<Limit> limits) {
    limits_ = std::move(limits);
    limits_on_.group(offering_count(), [&](auto add) {
        for (int limit = 0; limit < std::ssize(limits_); ++limit) {
            for (int offering : limits_[limit].offerings) add(offering, limit);
        }
    });
    has_weighted_limits_ = has_signed_limits_ = false;
    const auto note = [&](int amount) {
        has_signed_limits_ |= amount < 0;
        has_weighted_limits_ |= amount < 0 || amount > 1;
    };
    for (const Limit& limit : limits_) {
        note(limit.for_others);
        for (const auto& [group, amount] : limit.by_group) note(amount);
    }
}

}  // namespace courseswarm::curriculum
