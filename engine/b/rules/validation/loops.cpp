#include "engine/b/rules/formulas/normal_form.hpp"
#include "engine/b/rules/formulas/notation.hpp"
#include "engine/b/rules/validation/pitfalls.hpp"
#include "logic/limits.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

// A rule loops when its result, perhaps after other rules, offers its pattern again. The rules are
// run on the result with its jokers frozen, so what is found holds for every instance.
namespace uriel::engine::b::rules {
namespace {

constexpr std::size_t longest_cycle = 6;
constexpr std::size_t budget = 5'000'000; // subformulas looked at, for a whole theory

struct Link {
    const Rule* rule = nullptr;
    Parts parts;
    Formula pattern;
    JokerSet conditioned; ///< the jokers that the guards look at
};

std::optional<Link> link_of(const Rule& rule) {
    try {
        const Parts parts = parts_of(rule.formula, rule.forward);
        Link link{&rule, parts, normal_form(parts.pattern()), {}};
        Parts conditions{.guards = parts.guards};
        if (parts.kind == RuleKind::Forward) {
            conditions.antecedents.assign(parts.antecedents.begin() + 1, parts.antecedents.end());
        }
        for (const Formula& formula : conditions.formulas()) {
            link.conditioned.merge(jokers_of(formula));
        }
        return link;
    } catch (const Malformed&) {
        return std::nullopt;
    } catch (const logic::LimitExceeded&) {
        return std::nullopt;
    }
}

Formulas results(const Link& link, const Filter& filter) {
    const Parts& parts = link.parts;
    if (parts.kind == RuleKind::Rewrite) {
        return {filter.apply(parts.consequent[1])};
    }
    Formulas found;
    for (const Formula& made :
         parts.kind == RuleKind::Forward ? Formulas{parts.consequent} : parts.antecedents) {
        const Formulas more = conjuncts(filter.apply(made));
        found.insert(found.end(), more.begin(), more.end());
    }
    return found;
}

/// The guards held once, so they hold again if the jokers that they look at are as they were.
bool keeps_conditions(const Link& link, const Filter& filter) {
    return std::all_of(filter.values().begin(), filter.values().end(), [&](const auto& entry) {
        return !link.conditioned.contains(entry.first) ||
               entry.second == Formula(Shape::Name, written_name(entry.first));
    });
}

class LoopFinder {
public:
    explicit LoopFinder(const Theory& theory) {
        for (const Rule& rule : theory) {
            links_.push_back(link_of(rule));
        }
    }

    std::string loop_from(std::size_t position) {
        if (!links_[position]) {
            return {};
        }
        try {
            return follow(*links_[position]);
        } catch (const NoInstance&) {
            return {};
        } catch (const logic::LimitExceeded&) {
            return {};
        }
    }

private:
    using Found = std::function<bool(const Filter&, const Occurrence&)>;

    bool find(const Link& link, const Formula& formula, const Found& found) {
        const bool anywhere = link.parts.kind == RuleKind::Rewrite;
        spent_ += anywhere ? formula.size() : 1;
        const auto attempt = [&](const Occurrence& at) {
            Filter filter;
            return filter.match(link.pattern, at.formula) && found(filter, at);
        };
        return anywhere ? find_rightmost(formula, attempt)
                        : attempt({formula, {}, [](const Formula& same) { return same; }});
    }

    /// The outcome of the first rule without guards that the prover would try.
    const Link* advance(const Link& start, Formulas& state) {
        for (auto link = links_.rbegin(); link != links_.rend() && spent_ < budget; ++link) {
            if (!*link || &**link == &start || !(*link)->conditioned.empty() ||
                ((*link)->parts.kind != start.parts.kind &&
                 start.parts.kind != RuleKind::Backward) ||
                (*link)->parts.kind == RuleKind::Forward) {
                continue;
            }
            Formulas next;
            const Found take = [&](const Filter& filter, const Occurrence& at) {
                for (const Formula& made : results(**link, filter)) {
                    next.push_back(at.replaced_by(made));
                }
                return true;
            };
            if (std::any_of(state.begin(), state.end(),
                            [&](const Formula& one) { return find(**link, one, take); })) {
                state = next;
                return &**link;
            }
        }
        return nullptr;
    }

    std::string follow(const Link& start) {
        const Formula frozen = Filter().apply(start.pattern);
        const Found again = [&](const Filter& filter, const Occurrence& at) {
            // A hypothesis is pushed only once, so a forward rule loops only by growing it.
            return keeps_conditions(start, filter) &&
                   (start.parts.kind != RuleKind::Forward || at.formula.size() > frozen.size());
        };
        Formulas state = results(start, Filter());
        std::vector<std::string> through;
        while (through.size() < longest_cycle) {
            for (const Formula& formula : state) {
                if (find(start, formula, again)) {
                    return fmt::format("the rule loops: {} leads{}{} to {}, where it applies again",
                                       quote(frozen), through.empty() ? "" : " through ",
                                       fmt::join(through, ", "), quote(formula));
                }
            }
            const Link* next = advance(start, state);
            if (next == nullptr) {
                break;
            }
            through.push_back(next->rule->name);
        }
        return {};
    }

    std::vector<std::optional<Link>> links_;
    std::size_t spent_ = 0;
};

} // namespace

std::vector<std::string> loops(const Theory& theory) {
    LoopFinder finder(theory);
    std::vector<std::string> found;
    for (std::size_t position = 0; position < theory.size(); ++position) {
        found.push_back(finder.loop_from(position));
    }
    return found;
}

} // namespace uriel::engine::b::rules
