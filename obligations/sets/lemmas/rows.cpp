// The table of set theory's lemmas. Each row gives the chief formula of its family; the function
// that it names has the rest, each with the conditions under which its operators are defined.
#include "obligations/sets/lemmas/lemmas.hpp"

#include <algorithm>

namespace uriel::obligations::sets {
namespace {

template <SetOp... Ops> bool has(const Terms& subjects) {
    return (is(subjects[0], Ops) || ...);
}

/// Sets with the same members are the same to every symbol.
Term extensionality(Term a, Term b) {
    return given({eq(a, b)}, opaque(logic::equal(a, b)));
}

bool are_alike(Term a, Term b) {
    if (a.op() != b.op() || a.index() != b.index() || a.type() != b.type()) {
        return false;
    }
    return is_sum_or_product(a) || is(a, SetOp::String) ||
           (a.is(Op::SetOperator) && !a.children().empty() && a[0].type() == b[0].type() &&
            a.name() == b.name());
}

/// Some sets of one type, and then some of their elements.
bool is_diagram(const Terms& terms) {
    constexpr std::ptrdiff_t most_sets = 8;
    const auto points =
        std::ranges::find_if(terms, [&](Term term) { return term.type() != terms[0].type(); });
    return is_set(terms[0]) && points - terms.begin() <= most_sets &&
           std::all_of(points, terms.end(),
                       [&](Term point) { return point.type() == terms[0].type().element(); });
}

Terms about_diagram(const Terms& terms) {
    const auto points =
        std::ranges::find_if(terms, [&](Term term) { return term.type() != terms[0].type(); });
    return Lemmas::about_regions({terms.begin(), points}, {points, terms.end()});
}

} // namespace

std::span<const Lemmas::Row> Lemmas::rows() {
    static const std::vector<Row> table{
        // Over a finite A \/ B it is that over A with that over B - A; over {} it is the unit.
        {"a sum or a product over a set", Row::One,
         [](const Terms& of) { return is_sum_or_product(of[0]); },
         [](Lemmas& own, const Terms& of, Detail detail) -> Terms {
             return own.about_fold(of[0], detail);
         }},
        // 1 <= a & 0 <= b  =>  b <= a * b, and likewise for a / b.
        {"the sign and size of a product or a quotient", Row::One,
         [](const Terms& of) { return of[0].is(Op::Mul) || of[0].is(Op::Div); },
         [](Lemmas&, const Terms& of, Detail) -> Terms { return about_nonlinear(of[0]); }},
        // s is a sequence  <=>  s : 1..size(s) --> T, by definition.
        {"what a sequence is", Row::One,
         [](const Terms& of) { return subject_of_sequence_atom(of[0]).has_value(); },
         [](Lemmas& own, const Terms& of, Detail detail) -> Terms {
             return own.about_sequence(*subject_of_sequence_atom(of[0]), detail);
         }},
        // S <: S, which ties the symbol for S to the members that its form gives.
        {"a set as a value has its members", Row::One,
         [](const Terms& of) { return is_value(of[0]); },
         [](Lemmas& own, const Terms& of, Detail) -> Terms {
             return own.unfolder_.is_structureless(of[0][0])
                        ? Terms()
                        : Terms{subset(opaque(of[0][0]), of[0][0]),
                                subset(of[0][0], opaque(of[0][0]))};
         }},
        // x : dom(r)  <=>  #y.(x |-> y : r), by definition.
        {"a point of the domain has an image", Row::One,
         [](const Terms& of) { return is(of[0], SetOp::Member) && is(of[0][1], SetOp::Domain); },
         [](Lemmas& own, const Terms& of, Detail) -> Terms { return own.about_domain(of[0]); }},
        // x |-> f(x) : f, where x has exactly one image.
        {"an application is the image", Row::One, has<SetOp::Application>,
         [](Lemmas& own, const Terms& of, Detail) -> Terms {
             return own.about_application(of[0]);
         }},
        // 0 <= size(s), for a sequence s.
        {"the size of a sequence", Row::One, has<SetOp::Size>,
         [](Lemmas& own, const Terms& of, Detail) -> Terms { return own.about_size(of[0]); }},
        // A set that has no more members than a finite one is finite.
        {"when a set is finite", Row::One, has<SetOp::Finite>,
         [](Lemmas& own, const Terms& of, Detail detail) -> Terms {
             return own.about_finite(of[0][0], detail);
         }},
        // card(A \/ B) = card(A) + card(B) - card(A /\ B), and the like, for finite sets.
        {"the size of a set", Row::One, has<SetOp::Card>,
         [](Lemmas& own, const Terms& of, Detail detail) -> Terms {
             return own.about_card(of[0][0], detail);
         }},
        // min(S) : S & !x.(x : S => min(S) <= x), where S has a member and is bounded.
        {"the least or greatest member", Row::One, has<SetOp::Least, SetOp::Greatest>,
         [](Lemmas& own, const Terms& of, Detail detail) -> Terms {
             return own.about_extremum(of[0], detail);
         }},
        // Where they are defined, `/` rounds toward 0 and `mod` is the Euclidean remainder.
        {"B's division", Row::One, has<SetOp::Quotient, SetOp::Remainder>,
         [](Lemmas&, const Terms& of, Detail) -> Terms {
             return {eq(of[0], meaning_of_division(of[0]))};
         }},
        // a ** 0 = 1;  1 <= n  =>  a ** n = a * a ** (n - 1); the rest by induction on n.
        {"a power", Row::One, has<SetOp::Exponent>,
         [](Lemmas&, const Terms& of, Detail detail) -> Terms {
             return about_power(of[0], detail);
         }},
        // closure1(r) is the least transitive relation that holds r.
        {"a transitive closure", Row::One, has<SetOp::Closure1>,
         [](Lemmas& own, const Terms& of, Detail detail) -> Terms {
             return own.about_closure(of[0], detail);
         }},
        // 1 <= n  =>  iterate(r, n) = (iterate(r, n - 1) ; r); the rest by induction on n.
        {"an iterated relation", Row::One, has<SetOp::Iterate>,
         [](Lemmas& own, const Terms& of, Detail detail) -> Terms {
             return own.about_iterate(of[0], detail);
         }},
        // conc(s) = conc(front(s)) ^ last(s), for a non-empty sequence of sequences.
        {"a concatenation of sequences", Row::One, has<SetOp::Flatten>,
         [](Lemmas& own, const Terms& of, Detail detail) -> Terms {
             return own.about_flatten(of[0], detail);
         }},
        // Finite folds that differ at a few points differ by their shares of those points.
        {"two sums or products", Row::Two, [](const Terms& of) { return is_sum_or_product(of[0]); },
         [](Lemmas& own, const Terms& of, Detail) -> Terms {
             return own.relating_folds(of[0], of[1]);
         }},
        // Different texts are different values.
        {"two strings", Row::Two,
         [](const Terms& of) { return is(of[0], SetOp::String) && of[0] != of[1]; },
         [](Lemmas&, const Terms& of, Detail) -> Terms {
             return {no(opaque(logic::equal(of[0], of[1])))};
         }},
        // Extensionality.
        {"two sets as values", Row::Two, [](const Terms& of) { return is_value(of[0]); },
         [](Lemmas&, const Terms& of, Detail) -> Terms {
             return {extensionality(of[0][0], of[1][0])};
         }},
        // A <: B & finite(B)  =>  finite(A) & card(A) <= card(B), with equality only if A = B.
        {"the sizes of two sets", Row::Two, has<SetOp::Finite, SetOp::Card>,
         [](Lemmas& own, const Terms& of, Detail) -> Terms {
             return own.relating_counts(of[0], of[1]);
         }},
        // A power of natural numbers grows with its base, and from base 1 with its exponent.
        {"two powers", Row::Two, has<SetOp::Exponent>,
         [](Lemmas&, const Terms& of, Detail) -> Terms { return relating_powers(of[0], of[1]); }},
        // r <: closure1(s)  =>  closure1(r) <: closure1(s), since the latter is transitive.
        {"two closures", Row::Two, has<SetOp::Closure1>,
         [](Lemmas&, const Terms& of, Detail) -> Terms {
             return {given({subset(of[0][0], of[1])}, subset(of[0], of[1])),
                     given({subset(of[1][0], of[0])}, subset(of[1], of[0]))};
         }},
        // Extensionality, of their operands.
        {"two iterations or concatenations", Row::Two, has<SetOp::Iterate, SetOp::Flatten>,
         [](Lemmas&, const Terms& of, Detail) -> Terms {
             return of[0][0] == of[1][0] ? Terms() : Terms{extensionality(of[0][0], of[1][0])};
         }},
        // (a mod m + b) mod m = (a + b) mod m, and likewise for `*`, over the natural numbers.
        {"remainders", Row::Proposed, [](const Terms& of) { return of.size() == 1; },
         [](Lemmas&, const Terms& of, Detail) -> Terms { return about_remainders(of[0]); }},
        // An order between all neighbours from i to j holds of i and j, by induction on j.
        {"chain", Row::Proposed, [](const Terms& of) { return !of.empty(); },
         [](Lemmas& own, const Terms& of, Detail) -> Terms {
             return own.about_chain(of[0], {of.begin() + 1, of.end()});
         }},
        // The size of a finite set is the sum of those of its regions in a Venn diagram.
        {"regions", Row::Proposed, is_diagram,
         [](Lemmas&, const Terms& of, Detail) -> Terms { return about_diagram(of); }},
        // finite(S)  =>  0 <= card(S)
        {"counted", Row::Proposed, [](const Terms& of) { return of.size() == 1 && is_set(of[0]); },
         [](Lemmas&, const Terms& of, Detail) -> Terms {
             return {given({finite(of[0])}, le(num(0), card(of[0])))};
         }},
        // finite(S)  =>  card({i | i - d : S}) = card(S), since adding d is a bijection.
        {"shifted", Row::Proposed,
         [](const Terms& of) {
             return of.size() == 2 && of[0].type() == Type::set(Type::integer()) &&
                    of[1].type().is(TypeKind::Int);
         },
         [](Lemmas& own, const Terms& of, Detail) -> Terms {
             Scope::Frame frame(own.scope_);
             const Term i = frame.variable(Type::integer());
             const Term moved = b::comprehension(frame.variables(), in(i - of[1], of[0]));
             return {given({finite(of[0])}, all({finite(moved), eq(card(moved), card(of[0]))}))};
         }},
    };
    return table;
}

const Lemmas::Row* Lemmas::row_for(const Terms& subjects) {
    const Row::Arity arity = subjects.size() == 1 ? Row::One : Row::Two;
    if (subjects.size() != 1 && (subjects.size() != 2 || !are_alike(subjects[0], subjects[1]))) {
        return nullptr;
    }
    const auto found = std::ranges::find_if(
        rows(), [&](const Row& row) { return row.arity == arity && row.applies(subjects); });
    return found == rows().end() ? nullptr : &*found;
}

const Lemmas::Row* Lemmas::row_named(std::string_view name) {
    const auto found = std::ranges::find(rows(), name, &Row::name);
    return found == rows().end() ? nullptr : &*found;
}

} // namespace uriel::obligations::sets
