#include "logic/terms/traverse.hpp"

#include "logic/terms/build.hpp"
#include "logic/terms/function.hpp"

#include <algorithm>
#include <array>
#include <memory_resource>
#include <unordered_map>
#include <unordered_set>

namespace uriel::logic {
namespace {

/// Below this size, walking a shared subterm twice is cheaper than remembering it.
constexpr std::uint32_t small_term = 256;
constexpr std::size_t room_for_a_small_term = 4096;

/// Most walks meet so few terms that a list of them is quicker than a table.
class Seen {
public:
    explicit Seen(std::pmr::memory_resource* arena) : first_(arena), rest_(arena) {
        first_.reserve(few);
    }

    bool is_new(Term term) {
        if (rest_.empty()) {
            if (std::ranges::contains(first_, term)) {
                return false;
            }
            if (first_.size() < few) {
                first_.push_back(term);
                return true;
            }
            rest_.reserve(4 * few);
            rest_.insert(first_.begin(), first_.end());
        }
        return rest_.insert(term).second;
    }

private:
    static constexpr std::size_t few = 24;

    std::pmr::vector<Term> first_;
    std::pmr::unordered_set<Term> rest_;
};

void visit_from(Term term, const std::function<bool(Term)>& enter, Seen& seen) {
    if (seen.is_new(term) && enter(term)) {
        for (const Term child : term.children()) {
            visit_from(child, enter, seen);
        }
    }
}

Term rewrite_from(Term term, const std::function<Term(Term)>& rule,
                  std::unordered_map<Term, Term>& done) {
    if (const auto known = done.find(term); known != done.end()) {
        return known->second;
    }
    const Term result =
        rule(map_children(term, [&](Term child) { return rewrite_from(child, rule, done); }));
    done.emplace(term, result);
    return result;
}

void flatten(Term formula, Op op, Op unit, Terms& parts) {
    if (formula.is(op)) {
        flatten(formula[0], op, unit, parts);
        flatten(formula[1], op, unit, parts);
    } else if (!formula.is(unit)) {
        parts.push_back(formula);
    }
}

bool occurs_in_small(Term part, Term whole) {
    return part == whole || (whole.contains(part.op()) && whole.size() > part.size() &&
                             std::any_of(whole.children().begin(), whole.children().end(),
                                         [&](Term child) { return occurs_in_small(part, child); }));
}

} // namespace

void visit(std::span<const Term> terms, const std::function<bool(Term)>& enter) {
    std::array<std::byte, room_for_a_small_term> room; // most walks then allocate nothing
    std::pmr::monotonic_buffer_resource arena(room.data(), room.size());
    Seen seen(&arena);
    for (const Term term : terms) {
        visit_from(term, enter, seen);
    }
}

void visit(Term term, const std::function<bool(Term)>& enter) {
    logic::visit(std::span<const Term>(&term, 1), enter);
}

std::optional<Term> find_subterm(std::span<const Term> terms,
                                 const std::function<bool(Term)>& test) {
    std::optional<Term> found;
    logic::visit(terms, [&](Term part) {
        if (!found && test(part)) {
            found = part;
        }
        return !found;
    });
    return found;
}

bool any_subterm(Term term, const std::function<bool(Term)>& test) {
    return find_subterm(std::span(&term, 1), test).has_value();
}

Term rewrite(Term term, const std::function<Term(Term)>& rule) {
    std::unordered_map<Term, Term> done;
    return rewrite_from(term, rule, done);
}

Term map_children(Term term, const std::function<Term(Term)>& change) {
    if (term.children().size() == 2) { // the usual case needs no heap
        const Term first = change(term[0]);
        return rebuild(term, std::array{first, change(term[1])});
    }
    Terms children;
    children.reserve(term.children().size());
    for (const Term child : term.children()) {
        children.push_back(change(child));
    }
    return rebuild(term, children);
}

Terms free_names(Term term) {
    return free_names(std::span(&term, 1));
}

Terms free_names(std::span<const Term> terms) {
    Terms names;
    logic::visit(terms, [&](Term part) {
        if (part.is_name()) {
            names.push_back(part);
        }
        return true;
    });
    return names;
}

bool occurs(Term part, Term whole) {
    if (whole.size() < small_term) {
        return occurs_in_small(part, whole);
    }
    bool found = false;
    logic::visit(whole, [&](Term candidate) {
        found = found || candidate == part;
        return !found && candidate.contains(part.op());
    });
    return found;
}

bool occurs_any(std::span<const Term> parts, Term whole) {
    return std::any_of(parts.begin(), parts.end(), [&](Term part) { return occurs(part, whole); });
}

bool uses_bound(Term term, std::uint32_t index) {
    if (term.loose() <= index || term.loose() == index + 1) {
        return term.loose() > index;
    }
    index += term.is_binder() ? static_cast<std::uint32_t>(term.bindings().size()) : 0;
    return std::any_of(term.children().begin(), term.children().end(),
                       [&](Term child) { return uses_bound(child, index); });
}

Terms conjuncts(Term formula) {
    Terms parts;
    flatten(formula, Op::And, Op::True, parts);
    return parts;
}

Terms disjuncts(Term formula) {
    Terms parts;
    flatten(formula, Op::Or, Op::False, parts);
    return parts;
}

std::vector<const Function*> functions_reached(std::span<const Term> terms) {
    std::vector<const Function*> reached;
    std::unordered_set<const Function*> seen;
    const auto note = [&](Term part) {
        if (part.is(Op::Apply) && seen.insert(&part.function()).second) {
            reached.push_back(&part.function());
        }
        return part.contains(Op::Apply);
    };
    logic::visit(terms, note);
    for (std::size_t next = 0; next < reached.size(); ++next) {
        const Function& function = *reached[next];
        const Terms names = function.parameter_names();
        const Term value = variable("", function.result.type());
        logic::visit(Terms{function.body, function.accepts(names), function.yields(value, names)},
                     note);
    }
    return reached;
}

} // namespace uriel::logic
