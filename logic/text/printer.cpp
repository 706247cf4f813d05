#include "logic/text/printer.hpp"

#include "logic/data/operators.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/operator_table.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/bound_names.hpp"
#include "logic/text/data_spelling.hpp"

#include <algorithm>
#include <utility>

namespace uriel::logic {
namespace {

Level tighter(Level level) {
    return static_cast<Level>(static_cast<int>(level) + 1);
}

int direction(Term term) {
    if (term.is(Op::Lt) || term.is(Op::Le)) {
        return 1;
    }
    return term.is(Op::Gt) || term.is(Op::Ge) ? -1 : 0;
}

/// Whether a conjunction reads as `0 <= i < n`.
bool is_chain(Term term) {
    if (!term.is(Op::And) || direction(term[1]) == 0) {
        return false;
    }
    const Term previous = term[0].is(Op::And) ? term[0][1] : term[0];
    return direction(previous) == direction(term[1]) && previous[1] == term[1][0] &&
           !previous[1].is(Op::Numeral) && (!term[0].is(Op::And) || is_chain(term[0]));
}

Level level_of(Term term) {
    if (const std::optional<DataOp> op = data_operator_of(term)) {
        return spellings_of(*op).level;
    }
    if (term.is(Op::SeqOf) || term.is(Op::FiniteSetOf)) {
        return Level::Atom;
    }
    if (term.is(Op::Numeral)) {
        if (!term.number().is_integer() &&
            term.number().to_string().find('/') != std::string::npos) {
            return Level::Product;
        }
        return term.number().sign() < 0 ? Level::Sign : Level::Atom;
    }
    return is_chain(term) ? Level::Relation : row_of(term.op()).spellings.level;
}

bool counts_a_comprehension(Term term) {
    return is(term, DataOp::Size) && term[0].is(Op::FiniteSetOf);
}

std::string listed(std::span<const Domain> parts, Spelling spelling) {
    std::string text;
    for (const Domain& part : parts) {
        text += (text.empty() ? "" : ", ") + to_string(part, spelling);
    }
    return text;
}

class Printer {
public:
    /// With `whole`, bound variables avoid its names, and not only those that they would capture.
    explicit Printer(Spelling spelling, const BoundNames* whole = nullptr)
        : spelling_(spelling), whole_(whole) {}

    std::string text(Term term) && {
        print(term, Level::Open);
        return std::move(out_);
    }

private:
    [[nodiscard]] const char* pick(const char* ascii, const char* mathematical) const {
        return spelling_ == Spelling::Mathematical && mathematical != nullptr ? mathematical
                                                                              : ascii;
    }

    /// The operator, with the spaces that go around it.
    [[nodiscard]] std::string sign_of(Term term) const {
        if (term.is(Op::SeqOf) || term.is(Op::FiniteSetOf)) {
            return term.is(Op::SeqOf) ? "seq" : "";
        }
        if (const std::optional<DataOp> op = data_operator_of(term)) {
            const Spellings spellings = spellings_of(*op);
            const std::string sign(spelling_ == Spelling::Ascii ? spellings.ascii
                                                                : spellings.mathematical);
            return spellings.level >= Level::Sign ? sign : " " + sign + " ";
        }
        const OperatorRow& row = row_of(term.op());
        const std::string sign(spelling_ == Spelling::Ascii ? row.spellings.ascii
                                                            : row.spellings.mathematical);
        if (row.spellings.level == Level::Atom || row.spellings.level == Level::Sign) {
            return sign;
        }
        return term.is_quantifier() || row.arity == 1 ? sign + " " : " " + sign + " ";
    }

    void print(Term term, Level least) {
        while (term.is(Op::ToReal) || term.is(Op::Trigger)) {
            term = term[0];
        }
        const bool ascribed = parent_ && needs_its_type(term, *parent_);
        const std::optional<Term> outer = std::exchange(parent_, term);
        const Level level = level_of(term);
        out_ += level < least || ascribed ? "(" : "";
        if (term.is_binder()) {
            print_binder(term);
        } else if (const std::optional<DataOp> op = data_operator_of(term);
                   op && (level == Level::Atom || op == DataOp::Is)) {
            print_data(term, *op);
        } else if (level == Level::Atom || term.is(Op::Numeral)) {
            print_atom(term);
        } else {
            print_operator(term, level);
        }
        out_ += ascribed ? " : " + to_string(Domain(term.type()), spelling_) : "";
        out_ += level < least || ascribed ? ")" : "";
        parent_ = outer;
    }

    void print_data(Term term, DataOp op) {
        if (const std::optional<std::string> text = as_text(term)) {
            out_ += *text;
            return;
        }
        switch (op) {
        case DataOp::Sequence: print_list("[", term, "]"); break;
        case DataOp::Set: print_list("{", term, "}"); break;
        case DataOp::Map:
            out_ += "map{";
            for (std::size_t i = 0; i < term.children().size(); ++i) {
                surround(i == 0 ? "" : (i % 2 == 0 ? ", " : pick(" |-> ", " ↦ ")), term[i], "",
                         Level::Iff);
            }
            out_ += "}";
            break;
        case DataOp::Slice: print_slice(term); break;
        case DataOp::Multiplicity:
        case DataOp::Lookup:
        case DataOp::Update: print_subscript(term); break;
        case DataOp::Field: surround("", term[0], "." + term.name(), Level::Atom); break;
        case DataOp::WithField:
            surround("", term[0], ".(" + term.name() + pick(" := ", " ≔ "), Level::Atom);
            surround("", term[1], ")", Level::Open);
            break;
        case DataOp::Is: surround("", term[0], " is " + term.name(), Level::Sum); break;
        case DataOp::Construct:
            if (term.children().empty()) {
                out_ += term.name();
            } else {
                print_list(term.type().datatype().name.empty() ? "(" : term.name() + "(", term,
                           ")");
            }
            break;
        default: print_list(sign_of(term) + "(", term, ")");
        }
    }

    void print_slice(Term term) {
        surround("", term[0], "[", Level::Atom);
        if (!term[1].is(Op::Numeral) || !term[1].number().is_zero()) {
            print(term[1], Level::Sum);
        }
        out_ += "..";
        if (!term[2].is(Op::Length) || term[2][0] != term[0]) {
            print(term[2], Level::Sum);
        }
        out_ += "]";
    }

    void print_subscript(Term term) {
        surround("", term[0], "[", Level::Atom);
        if (term.children().size() == 3) {
            surround("", term[1], pick(" := ", " ≔ "), Level::Open);
        }
        surround("", term.children().back(), "]", Level::Open);
    }

    void print_operator(Term term, Level level) {
        if (term.is(Op::Ite)) {
            surround("if ", term[0], " then ", Level::Iff);
            surround("", term[1], " else ", Level::Iff);
            print(term[2], Level::Open);
        } else if (term.children().size() == 1) {
            // `--` would start a comment, and `not (a < b)` is kinder than `not a < b`.
            // `#{x : T | R}` would be a count.
            surround(sign_of(term) + (counts_a_comprehension(term) ? "(" : ""), term[0],
                     counts_a_comprehension(term) ? ")" : "",
                     term.is(Op::Not) ? Level::Sum : Level::Power);
        } else if (term.is(Op::And) && level == Level::Relation) {
            surround("", term[0], sign_of(term[1]), Level::Relation);
            print(term[1][1], Level::Sum);
        } else {
            const bool to_the_right = level == Level::Implies || level == Level::Power;
            const bool to_the_left =
                !to_the_right && level != Level::Iff && level != Level::Relation;
            surround("", term[0], sign_of(term), to_the_left ? level : tighter(level));
            print(term[1], to_the_right ? level : tighter(level));
        }
    }

    void print_atom(Term term) {
        switch (term.op()) {
        case Op::True:
        case Op::False: out_ += sign_of(term); break;
        case Op::Numeral: out_ += term.number().to_string(); break;
        case Op::Constant:
        case Op::Local:
        case Op::Variable: out_ += term.name(); break;
        case Op::Initial: out_ += term.name() + pick("0", "₀"); break;
        case Op::Bound:
            out_ += term.index() < scope_.size()
                        ? scope_[scope_.size() - 1 - term.index()]
                        : "?" + std::to_string(term.index() - scope_.size());
            break;
        case Op::Select:
        case Op::Store: print_subscript(term); break;
        case Op::First: surround("", term[0], ".1", Level::Atom); break;
        case Op::Second: surround("", term[0], ".2", Level::Atom); break;
        case Op::BagLiteral: print_list("bag{", term, "}"); break;
        case Op::Apply: print_list(term.function().name + "(", term, ")"); break;
        case Op::Symbol:
            // A hole's arguments are all the variables in scope, which nobody wrote.
            if (term.name().starts_with('?')) {
                out_ += '?';
                break;
            }
            [[fallthrough]];
        case Op::SetOperator: print_list(term.name() + "(", term, ")"); break;
        default: print_list(sign_of(term) + "(", term, ")");
        }
    }

    void print_binder(Term term) {
        out_ += sign_of(term);
        out_ += term.is_quantifier() ? "" : "{";
        const std::optional<BoundNames> own =
            whole_ != nullptr ? std::nullopt : std::optional<BoundNames>(term);
        const BoundNames& names = own ? *own : *whole_;
        const std::vector<Binding>& bindings = term.bindings();
        for (std::size_t position = 0; position < bindings.size(); ++position) {
            scope_.push_back(names.name_for(bindings[position], scope_));
            out_ += scope_.back();
            const bool last = position + 1 == bindings.size();
            if (!last && bindings[position + 1].type == bindings[position].type) {
                out_ += ", ";
            } else {
                out_ += " : " + to_string(Domain(bindings[position].type), spelling_);
                out_ += last ? "" : "; ";
            }
        }
        if (!term.is_quantifier() || !term.range().is(Op::True)) {
            surround(" | ", term.range(), "", Level::Iff);
        }
        const bool of_members = term.is(Op::FiniteSetOf) && bindings.size() == 1 &&
                                term.body().is(Op::Bound) && term.body().index() == 0;
        if (!term.is(Op::Count) && !of_members) {
            surround(pick(" @ ", " • "), term.body(), "", Level::Open);
        }
        out_ += term.is_quantifier() ? "" : "}";
        scope_.resize(scope_.size() - bindings.size());
    }

    void surround(std::string_view before, Term term, std::string_view after, Level least) {
        out_ += before;
        print(term, least);
        out_ += after;
    }

    void print_list(const std::string& open, Term term, const char* close) {
        out_ += open;
        const char* separator = "";
        for (const Term child : term.children()) {
            surround(separator, child, "", Level::Open);
            separator = ", ";
        }
        out_ += close;
    }

    Spelling spelling_;
    const BoundNames* whole_;
    std::optional<Term> parent_; // of what is being printed
    std::string out_;
    std::vector<std::string> scope_;
};

} // namespace

std::string to_string(Term term, Spelling spelling) {
    return Printer(spelling).text(term);
}

std::string to_string_with_distinct_names(Term term) {
    if (!term.contains(Op::Forall)) {
        return to_string(term);
    }
    const BoundNames names(term);
    return Printer(Spelling::Ascii, &names).text(term);
}

std::string to_string(const Domain& domain, Spelling spelling) {
    const bool ascii = spelling == Spelling::Ascii;
    if (!domain.name().empty()) {
        return domain.name();
    }
    if (domain.is_natural()) {
        return ascii ? "N" : "ℕ";
    }
    const std::span<const Domain> parts = domain.parts();
    switch (domain.type().kind()) {
    case TypeKind::Array: {
        const std::string length =
            domain.length() ? "[" + to_string(*domain.length(), spelling) + "]" : "";
        return (domain.is_sequence() ? "seq" : "array" + length) + " of " + listed(parts, spelling);
    }
    case TypeKind::FiniteSet: return "set of " + listed(parts, spelling);
    case TypeKind::Bag: return "bag of " + listed(parts, spelling);
    case TypeKind::Map:
        return "map " + to_string(parts[0], spelling) + " to " + to_string(parts[1], spelling);
    case TypeKind::Pair: return "(" + listed(parts, spelling) + ")";
    case TypeKind::Data: {
        const Datatype& shape = domain.type().datatype();
        if (shape.name.empty()) {
            return "(" + listed(parts, spelling) + ")";
        }
        const std::string arguments = listed(parts.first(shape.written_parameters), spelling);
        return shape.name + (arguments.empty() ? "" : "[" + arguments + "]");
    }
    default: break;
    }
    if (!ascii && domain.type().is_numeric()) {
        return domain.type().is(TypeKind::Int) ? "ℤ" : "ℝ";
    }
    return domain.type().to_string();
}

std::string to_string(std::span<const Declaration> declarations, Spelling spelling) {
    std::string text;
    for (std::size_t position = 0; position < declarations.size(); ++position) {
        const Declaration& declaration = declarations[position];
        const bool last = position + 1 == declarations.size();
        text += declaration.name.name();
        if (!last && declarations[position + 1].domain == declaration.domain) {
            text += ", ";
        } else {
            text += " : " + to_string(declaration.domain, spelling) + (last ? "" : "; ");
        }
    }
    return text;
}

} // namespace uriel::logic
