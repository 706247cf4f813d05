#include "engine/b/rules/application/guards.hpp"

#include "engine/b/rules/formulas/normal_form.hpp"
#include "engine/b/rules/formulas/notation.hpp"
#include "engine/b/rules/model/schema.hpp"

#include <algorithm>

namespace uriel::engine::b::rules {
namespace {

using Accept = std::function<bool(const Match&)>;

bool is_variable(const Formula& formula) {
    if (!formula.is(Shape::Name) || formula.text().starts_with('_') ||
        (formula.term() && !formula.term()->is_name())) {
        return false;
    }
    const std::size_t dollar = formula.text().find('$');
    return dollar == std::string::npos || formula.text().size() - dollar <= 5; // below 10000
}

bool is_variable_list(const Formula& formula) {
    const Formulas items = chain(formula, ",");
    for (auto item = items.begin(); item != items.end(); ++item) {
        if (!is_variable(*item) || std::find(items.begin(), item, *item) != item) {
            return false;
        }
    }
    return true;
}

bool occurs_free(const Formulas& variables, const Formula& formula) {
    bool found = false;
    visit_variables(formula, [&](const Formula& leaf, const Formulas& bound) {
        found = found || (contains(variables, leaf) && !contains(bound, leaf));
    });
    return found;
}

bool has_binder(const Formula& formula) {
    return formula.binds() ||
           std::any_of(formula.children().begin(), formula.children().end(), has_binder);
}

/// Finds values for the variables that make `general` the formula `special`.
bool solve(const Formula& general, const Formula& special, const Formulas& variables,
           std::vector<std::optional<Formula>>& values) {
    const auto variable = std::find(variables.begin(), variables.end(), general);
    if (variable != variables.end()) {
        auto& value = values[static_cast<std::size_t>(variable - variables.begin())];
        value = value.value_or(special);
        return *value == special && !special.is_infix(",");
    }
    if (general.children().empty()) {
        return general == special;
    }
    return general.is(special.shape(), special.text()) &&
           std::equal(
               general.children().begin(), general.children().end(), special.children().begin(),
               special.children().end(),
               [&](const Formula& a, const Formula& b) { return solve(a, b, variables, values); });
}

bool compare(const logic::Number& a, const std::string& op, const logic::Number& b) {
    if (op == "=" || op == "/=") {
        return (a == b) == (op == "=");
    }
    return a == b ? op.ends_with('=') : (a < b) == op.starts_with('<');
}

/// Each evaluation offers the guard's successes, in order, until one is accepted.
class Evaluation {
public:
    Evaluation(const Guard& guard, const Match& match, const Situation& situation,
               const Accept& accept)
        : guard_(guard), given_(guard.arguments), match_(match), situation_(situation),
          accept_(accept) {}

    bool run() {
        situation_.fuel.spend(1);
        switch (guard_.kind) {
        case GuardKind::InHypotheses:
            return given_.size() == 1 ? hypothesis() : ranked_hypothesis();
        case GuardKind::MainHypotheses:
        case GuardKind::AllHypotheses: return hypotheses();
        case GuardKind::Both: return both();
        case GuardKind::Not: return succeed_if(!satisfy(guard_.parts, match_, situation_));
        case GuardKind::Fresh: return fresh();
        case GuardKind::BoundVariables: return give(0, list_of(situation_.bound), match_);
        case GuardKind::NotFree: return succeed_if(is_not_free());
        case GuardKind::Instance: return instance();
        case GuardKind::Numeral: return succeed_if(natural(value(0)).has_value());
        case GuardKind::Pattern: return give(1, value(0), match_);
        case GuardKind::Search: return search();
        case GuardKind::String: return succeed_if(value(0).is(Shape::String));
        case GuardKind::Subformula: return subformula();
        case GuardKind::Test: return succeed_if(passes_test());
        case GuardKind::Variable: return succeed_if(is_variable_list(value(0)));
        case GuardKind::Proof: return succeed_if(situation_.proves(value(0)));
        case GuardKind::Write: return write();
        }
        return false;
    }

private:
    [[nodiscard]] Formula value(std::size_t position) const {
        Formula instance = match_.filter.apply(given_[position]);
        situation_.fuel.spend(instance.size());
        return instance;
    }

    [[nodiscard]] std::optional<logic::Number> natural(const Formula& formula) const {
        return natural_of(formula, situation_.bounds);
    }

    static Formula list_of(const Formulas& variables) {
        return variables.empty() ? constant("?") : join(variables, ",");
    }

    bool succeed_if(bool holds) { return holds && accept_(match_); }

    bool take(std::size_t position, const Formula& formula, Match& match) const {
        situation_.fuel.spend(given_[position].size());
        return match.filter.match(normal_form(given_[position]), formula);
    }

    bool give(std::size_t position, const Formula& formula, Match match) {
        return take(position, formula, match) && accept_(match);
    }

    bool hypothesis() {
        return find_hypotheses(conjuncts(normal_form(given_[0])), match_, situation_, accept_);
    }

    bool ranked_hypothesis() {
        std::size_t rank = situation_.stack.size();
        if (given_.size() == 3) {
            const auto highest = natural(value(0));
            rank = std::min(rank, static_cast<std::size_t>(highest.value_or(0).to_int64().value()));
        }
        for (; rank > 0; --rank) {
            Match match = match_;
            match.used.insert(rank - 1);
            if (take(given_.size() - 2, {Shape::Number, std::to_string(rank)}, match) &&
                give(given_.size() - 1, situation_.stack[rank - 1].formula, match)) {
                return true;
            }
        }
        return false;
    }

    /// With no hypotheses the guard fails.
    bool hypotheses() {
        Match match = match_;
        Formulas chosen;
        situation_.fuel.spend(situation_.stack.size());
        for (std::size_t i = 0; i < situation_.stack.size(); ++i) {
            if (guard_.kind == GuardKind::AllHypotheses || !situation_.stack[i].derived) {
                chosen.push_back(situation_.stack[i].formula);
                match.used.insert(i);
            }
        }
        return !chosen.empty() && give(0, join(chosen, "&"), match);
    }

    bool both() {
        std::optional<Match> found;
        const Accept second = [&](const Match& first) {
            found = satisfy({guard_.parts[1]}, first, situation_);
            return found.has_value();
        };
        return Evaluation(guard_.parts[0], match_, situation_, second).run() && accept_(*found);
    }

    bool fresh() {
        const Formulas wanted = components(value(0));
        if (!std::all_of(wanted.begin(), wanted.end(), is_variable)) {
            return false;
        }
        Formulas taken = free_variables(value(1));
        const bool clashes = overlap(wanted, taken);
        // A variable without a type must not pass for one of the proof's own.
        const bool untyped = std::any_of(wanted.begin(), wanted.end(),
                                         [](const Formula& one) { return !one.term(); });
        if (clashes || untyped) {
            const Formulas more = names_in_the_proof();
            taken.insert(taken.end(), more.begin(), more.end());
        }
        const bool renames = overlap(wanted, taken);
        Formulas made;
        for (const Formula& variable : wanted) {
            made.push_back(renames ? renamed(variable, taken) : variable);
            taken.push_back(made.back());
        }
        return give(2, join(made, ","), match_);
    }

    [[nodiscard]] Formulas names_in_the_proof() const {
        std::set<std::string> spellings;
        const auto note = [&](const Formula& part) {
            if (part.is(Shape::Name)) {
                spellings.insert(part.text());
            }
        };
        visit(situation_.goal, note);
        for (const Hypothesis& hypothesis : situation_.stack) {
            situation_.fuel.spend(hypothesis.formula.size());
            visit(hypothesis.formula, note);
        }
        Formulas names;
        for (const std::string& spelling : spellings) {
            names.emplace_back(Shape::Name, spelling);
        }
        return names;
    }

    [[nodiscard]] bool is_not_free() const {
        const Formula list = value(0);
        const Formulas variables = components(list);
        return list.is(Shape::Constant, "?") ||
               (std::all_of(variables.begin(), variables.end(),
                            [](const Formula& one) { return one.is(Shape::Name); }) &&
                !occurs_free(variables, value(1)));
    }

    bool instance() {
        const Formula list = value(0);
        const Formula general = value(1);
        const Formulas variables = chain(list, ",");
        std::vector<std::optional<Formula>> found(variables.size());
        if (!is_variable_list(list) || has_binder(general) ||
            !solve(general, value(2), variables, found)) {
            return false;
        }
        Formulas values;
        for (const auto& one : found) {
            if (!one) {
                return false;
            }
            values.push_back(*one);
        }
        return give(3, join(values, ","), match_);
    }

    bool search() {
        const Formula list = value(1);
        if (!list.is(Shape::Infix) || !priority_of(list.text())) {
            return false;
        }
        const Formulas items = chain(list, list.text());
        for (std::size_t i = 0; i < items.size(); ++i) {
            Match match = match_;
            if (!take(0, items[i], match)) {
                continue;
            }
            situation_.fuel.spend(items.size());
            Formulas rest = items;
            if (given_.size() == 4) {
                rest[i] = match.filter.apply(given_[3]);
            } else {
                rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(i));
            }
            if (give(2, join(rest, list.text()), match)) {
                return true;
            }
        }
        return false;
    }

    bool subformula() {
        return find_rightmost(value(2), [&](const Occurrence& at) {
            Match match = match_;
            if (!take(0, at.formula, match)) {
                return false;
            }
            const Formula changed = normal_form(at.replaced_by(match.filter.apply(given_[1])));
            situation_.fuel.spend(changed.size());
            return give(3,
                        given_[3].is_infix(",") ? infix(changed, ",", list_of(at.bound)) : changed,
                        match);
        });
    }

    [[nodiscard]] bool passes_test() const {
        const std::optional<Formula> test = comparison_of(guard_, situation_.normalised);
        if (!test) {
            return false;
        }
        const std::string& op = test->text();
        const Formula a = match_.filter.apply((*test)[0]);
        const Formula b = match_.filter.apply((*test)[1]);
        if (natural(a) && natural(b)) {
            return compare(*natural(a), op, *natural(b));
        }
        const bool alike = a.children().empty() && b.children().empty() &&
                           a.is(Shape::Number) == b.is(Shape::Number);
        if (alike && a.is(Shape::Number) && (op == "=" || op == "/=")) {
            return compare(logic::Number::parse(a.text()).value(), op,
                           logic::Number::parse(b.text()).value());
        }
        return alike && (op == "=" || op == "/=") && (a == b) == (op == "=");
    }

    /// `bwritef("x is %\n", x)`
    bool write() {
        const Formulas items = chain(guard_.written[1][1][1], ",");
        std::string text;
        std::size_t next = 1;
        for (const char c : items[0].is(Shape::String) ? items[0].text() : std::string()) {
            text += c == '%' && next < items.size() ? to_string(match_.filter.apply(items[next++]))
                                                    : std::string(1, c);
        }
        Match match = match_;
        match.written.push_back(text.ends_with("\\n") ? text.substr(0, text.size() - 2) : text);
        return accept_(match);
    }

    const Guard& guard_;
    const Formulas& given_;
    const Match& match_;
    const Situation& situation_;
    const Accept& accept_;
};

} // namespace

bool find_hypotheses(const Formulas& patterns, const Match& match, const Situation& situation,
                     const Accept& accept) {
    if (patterns.empty()) {
        return accept(match);
    }
    const Formula& pattern = patterns.front();
    const Formulas rest(patterns.begin() + 1, patterns.end());
    for (std::size_t place = situation.stack.size(); place-- > 0;) {
        const Formula& hypothesis = situation.stack[place].formula;
        situation.fuel.spend(1);
        if (!pattern.is(Shape::Joker) && !pattern.is(hypothesis.shape(), hypothesis.text())) {
            continue;
        }
        Match next = match;
        next.used.insert(place);
        if (next.filter.match(pattern, hypothesis) &&
            find_hypotheses(rest, next, situation, accept)) {
            return true;
        }
    }
    return false;
}

std::optional<Match> satisfy(const std::vector<Guard>& guards, Match match,
                             const Situation& situation) {
    for (const Guard& guard : guards) {
        std::optional<Match> first;
        const Accept keep = [&first](const Match& success) {
            first = success;
            return true;
        };
        if (!Evaluation(guard, match, situation, keep).run()) {
            return std::nullopt;
        }
        match = std::move(*first);
    }
    return match;
}

} // namespace uriel::engine::b::rules
