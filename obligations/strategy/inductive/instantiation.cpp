#include "obligations/strategy/inductive/instantiation.hpp"

#include <algorithm>

namespace uriel::obligations::inductive {
namespace {

constexpr std::size_t most_instances = 40;

class Instantiator {
public:
    Instantiator(Case& settled, Theory& theory, Refs& tried, Consequences& found)
        : case_(&settled), theory_(&theory), store_(&theory.store), tried_(&tried), found_(&found) {
        for (const Literal literal : settled.literals()) {
            add_subterms(literal.atom, calls_, [](Ref part) { return part->is(Kind::Call); });
        }
    }

    void add_lemma(const Lemma& lemma) {
        for (const Bindings& values : matches(lemma.triggers, lemma.clause)) {
            if (values.pairs().size() == lemma.clause.variables.size()) {
                add_instance(lemma, values, false);
            }
        }
    }

    void add_hypothesis(const Lemma& hypothesis) {
        Refs patterns = hypothesis.triggers;
        for (const Ref trigger : hypothesis.triggers) {
            add_subterms(trigger, patterns, [&](Ref part) {
                return part != trigger && part->is(Kind::Call) && part->head->is_recursive;
            });
        }
        std::vector<Bindings> starts = matches(patterns, hypothesis.clause);
        starts.emplace_back();
        std::size_t count = 0;
        for (const Bindings& start : starts) {
            for (const Bindings& values : completions(start, hypothesis)) {
                if (is_smaller(hypothesis.measure, values) && ++count <= most_instances) {
                    add_instance(hypothesis, values, true);
                }
            }
        }
    }

private:
    /// As `match`, but `x + 1` matches any number.
    bool fits(Ref pattern, Ref term, Bindings& found) {
        if (is_offset(pattern)) {
            return match(pattern->at(0),
                         Sum::of(term).plus(-pattern->at(1)->head->number).to_node(*store_), found);
        }
        if (!pattern->is(Kind::Call)) {
            return match(pattern, term, found);
        }
        return pattern->head == term->head &&
               std::ranges::equal(pattern->arguments, term->arguments,
                                  [&](Ref part, Ref other) { return fits(part, other, found); });
    }

    /// From each match of one pattern, extended by the others for as long as they match.
    std::vector<Bindings> matches(const Refs& patterns, const Clause& clause) {
        std::vector<Bindings> found;
        extend({}, patterns, clause, found);
        return found;
    }

    void extend(const Bindings& values, const Refs& patterns, const Clause& clause,
                std::vector<Bindings>& found) {
        bool is_extended = false;
        const bool is_first = values.pairs().empty();
        for (const Ref pattern :
             values.pairs().size() < clause.variables.size() || is_first ? patterns : Refs()) {
            for (const Ref call : calls_) {
                if (call->head != pattern->head || found.size() >= most_instances) {
                    continue;
                }
                store_->spend(2);
                Bindings more = values;
                if (!fits(pattern, call, more)) {
                    continue;
                }
                if (more.pairs().size() > values.pairs().size()) {
                    is_extended = true;
                    extend(more, patterns, clause, found);
                } else if (clause.variables.empty()) {
                    found.assign(1, {});
                }
            }
            if (is_extended && !is_first) {
                return;
            }
        }
        const auto is_same = [&](const Bindings& other) {
            return std::ranges::is_permutation(values.pairs(), other.pairs());
        };
        if (!is_first && std::ranges::none_of(found, is_same)) {
            found.push_back(values);
        }
    }

    /// A variable that no match has given a value keeps its own, or takes a step down.
    std::vector<Bindings> completions(const Bindings& start, const Lemma& hypothesis) {
        constexpr std::size_t most_completions = 12;
        std::vector<Bindings> all{start};
        for (const Ref variable : hypothesis.clause.variables) {
            if (start.find(variable) != nullptr) {
                continue;
            }
            const Ref own = case_->normal(variable);
            Refs choices;
            add_parts(own, choices);
            const Sum first_rank = Sum::of(hypothesis.measure[0]);
            if (const auto summand =
                    std::ranges::find(first_rank.summands, variable, &Sum::Summand::monomial);
                summand != first_rank.summands.end()) {
                choices.push_back(Sum::of(own).plus(-summand->factor.sign()).to_node(*store_));
            }
            choices.push_back(own);
            std::vector<Bindings> longer;
            for (const Bindings& values : all) {
                for (const Ref choice : choices) {
                    if (longer.size() < most_completions) {
                        longer.emplace_back(values).add(variable, choice);
                    }
                }
            }
            all = std::move(longer);
        }
        return all;
    }

    static void add_parts(Ref value, Refs& parts, std::optional<Type> wanted = std::nullopt) {
        for (std::size_t field = 0; value->is(Kind::Constructor) && field < value->arguments.size();
             ++field) {
            if (value->head->is_recursive_field[field]) {
                if (value->at(field)->type() == wanted.value_or(value->type())) {
                    parts.push_back(value->at(field));
                }
                add_parts(value->at(field), parts, wanted.value_or(value->type()));
            }
        }
    }

    bool is_smaller(const Refs& measure, const Bindings& values) {
        constexpr int most_splits = 3;
        for (const Ref rank : measure) {
            const Ref before = case_->normal(rank);
            const Ref after = case_->normal(rank, values);
            if (before != after) {
                const Ref falls = case_->normal(store_->less(after, before));
                if (case_->entails(falls, most_splits)) {
                    return rank->is(Kind::Size) ||
                           case_->entails(store_->non_negative(after), most_splits);
                }
                if (rank == measure[0] && falls->is(Kind::NonNegative) && after->has_call) {
                    found_->doubtful_descents.push_back(falls);
                }
                return false;
            }
        }
        return false;
    }

    void add_instance(const Lemma& lemma, const Bindings& values, bool is_hypothesis) {
        Refs key{lemma.clause.key(*store_)};
        for (const Ref variable : lemma.clause.variables) {
            key.push_back(values.find(variable));
        }
        const Ref instance = store_->list(key);
        if (found_->is_contradictory || std::ranges::contains(*tried_, instance)) {
            return;
        }
        Literals open;
        for (const auto [pattern, holds] : lemma.clause.literals) {
            const Ref atom = case_->normal(pattern, values);
            if (atom == store_->truth(!holds)) {
                tried_->push_back(instance);
                return;
            }
            if (!atom->is_truth()) {
                open.push_back({atom, holds});
            }
        }
        if (open.size() > 1) {
            if (is_hypothesis || (lemma.is_given && open.size() == 2 && !open[0].atom->has_call)) {
                found_->open_conditions.push_back(open[0].atom);
            }
            return;
        }
        tried_->push_back(instance);
        theory_->use(lemma, values);
        if (open.empty()) {
            found_->is_contradictory = true;
        } else if (is_hypothesis && !open[0].holds && open[0].atom->is(Kind::Equal)) {
            found_->equations.push_back(open[0].atom);
        } else {
            found_->facts.push_back({open[0].atom, !open[0].holds});
        }
    }

    Case* case_;
    Theory* theory_;
    Store* store_;
    Refs* tried_;
    Consequences* found_;
    Refs calls_;
};

} // namespace

void add_consequences_of_lemmas(Case& settled, Theory& theory, Refs& tried, Consequences& found) {
    Instantiator instantiator(settled, theory, tried, found);
    for (const Lemma* lemma : theory.implications()) {
        instantiator.add_lemma(*lemma);
    }
}

void add_consequences_of_hypothesis(const Lemma& hypothesis, Case& settled, Theory& theory,
                                    Refs& tried, Consequences& found) {
    Instantiator(settled, theory, tried, found).add_hypothesis(hypothesis);
}

} // namespace uriel::obligations::inductive
