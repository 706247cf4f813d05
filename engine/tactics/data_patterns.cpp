// Patterns for the terms and types of structured data.
#include "engine/syntax/data_notation.hpp"
#include "engine/tactics/pattern.hpp"
#include "logic/terms/build.hpp"

namespace uriel::engine::tactics {
namespace {

using logic::DataOp;
using logic::Op;
using logic::Term;
using logic::TypeKind;
using syntax::Kind;
using syntax::Node;

/// Whether the two have the same operator at the top, so that their operands are to be matched.
bool has_operator(const Node& pattern, Term term) {
    switch (pattern.kind) {
    case Kind::Unary: return logic::is(term, DataOp::Size);
    case Kind::Bag: return term.is(Op::BagLiteral);
    case Kind::Is: return logic::is(term, DataOp::Is) && term.name() == pattern.text;
    case Kind::Field:
        if (term.is(Op::First) || term.is(Op::Second)) {
            return pattern.text == (term.is(Op::First) ? "1" : "2");
        }
        return (logic::is(term, DataOp::Field) || logic::is(term, DataOp::WithField)) &&
               term.name() == pattern.text;
    case Kind::Literal:
        if (pattern.text == "tuple") {
            return syntax::is_tuple(term.type()) &&
                   (term.is(Op::Pair) || logic::is(term, DataOp::Construct));
        }
        return logic::is(term, pattern.text == "seq"
                                   ? DataOp::Sequence
                                   : (pattern.text == "set" ? DataOp::Set : DataOp::Map));
    default: break;
    }
    // Of the others, `+`, `-` and the brackets come here only when they fit.
    const std::optional<DataOp> op = syntax::data_infix(pattern.text);
    return !op || logic::is(term, *op);
}

bool has_sort(const Node& pattern, logic::Type type) {
    if (pattern.is(Kind::TypeName)) {
        return type.is(TypeKind::Data) && type.datatype().name == pattern.text;
    }
    if (pattern.text == "seq" || pattern.text == "set") {
        return type.is(pattern.text == "seq" ? TypeKind::Array : TypeKind::FiniteSet);
    }
    return pattern.text == "tuple" ? syntax::is_tuple(type)
                                   : type.is(pattern.text == "bag" ? TypeKind::Bag : TypeKind::Map);
}

} // namespace

Matches Matcher::data(const Node& pattern, Term term, Match match) {
    if (pattern.is(Kind::String) || pattern.is(Kind::Match)) {
        return meaning(pattern, match, term.type()) == logic::Terms{term} ? only(std::move(match))
                                                                          : refuse(pattern, term);
    }
    if (pattern.is(Kind::Ascription)) {
        return each(type(pattern[1], logic::Domain(term.type()), std::move(match)),
                    [&](Match so_far) { return this->term(pattern[0], term, std::move(so_far)); });
    }
    if (pattern.is(Kind::Slice)) {
        if (!logic::is(term, DataOp::Slice) ||
            (!pattern[1].present() && term[1] != logic::numeral(0)) ||
            (!pattern[2].present() && term[2] != logic::length(term[0]))) {
            return refuse(pattern, term);
        }
        Matches matches = only(std::move(match));
        for (const std::size_t i : {0, 1, 2}) {
            matches = each(std::move(matches), [&](Match so_far) {
                return pattern[i].present() ? this->term(pattern[i], term[i], std::move(so_far))
                                            : only(std::move(so_far));
            });
        }
        return matches;
    }
    const bool negated = pattern.is(Kind::Binary, "not in");
    if ((negated && !term.is(Op::Not)) || !has_operator(pattern, negated ? term[0] : term)) {
        return refuse(pattern, term);
    }
    return operands(pattern, negated ? term[0] : term, std::move(match));
}

Matches Matcher::type_parts(const Node& pattern, const logic::Domain& domain, Match match) {
    if (!has_sort(pattern, domain.type()) || domain.length() || domain.predicate() ||
        domain.parts().size() < pattern.children.size() ||
        (pattern.text == "tuple" && domain.parts().size() != pattern.children.size())) {
        return {};
    }
    Matches matches = only(std::move(match));
    for (std::size_t i = 0; i < pattern.children.size(); ++i) {
        matches = each(std::move(matches), [&](Match so_far) {
            return type(pattern[i], domain.parts()[i], std::move(so_far));
        });
    }
    return matches;
}

} // namespace uriel::engine::tactics
