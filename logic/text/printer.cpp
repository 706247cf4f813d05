#include "logic/text/printer.hpp"

#include "logic/terms/function.hpp"
#include "logic/terms/operator_table.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/bound_names.hpp"

#include <algorithm>
#include <unordered_set>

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
    if (term.is(Op::Numeral)) {
        if (!term.number().is_integer() &&
            term.number().to_string().find('/') != std::string::npos) {
            return Level::Product;
        }
        return term.number().sign() < 0 ? Level::Sign : Level::Atom;
    }
    return is_chain(term) ? Level::Relation : row_of(term.op()).spellings.level;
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
        const Level level = level_of(term);
        out_ += level < least ? "(" : "";
        if (term.is_binder()) {
            print_binder(term);
        } else if (level == Level::Atom || term.is(Op::Numeral)) {
            print_atom(term);
        } else {
            print_operator(term, level);
        }
        out_ += level < least ? ")" : "";
    }

    void print_operator(Term term, Level level) {
        if (term.is(Op::Ite)) {
            surround("if ", term[0], " then ", Level::Iff);
            surround("", term[1], " else ", Level::Iff);
            print(term[2], Level::Open);
        } else if (term.children().size() == 1) {
            // `--` would start a comment, and `not (a < b)` is kinder than `not a < b`.
            surround(sign_of(term), term[0], "", term.is(Op::Not) ? Level::Sum : Level::Power);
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
        case Op::Store:
            surround("", term[0], "[", Level::Atom);
            if (term.is(Op::Store)) {
                surround("", term[1], pick(" := ", " ≔ "), Level::Open);
            }
            surround("", term.children().back(), "]", Level::Open);
            break;
        case Op::BagLiteral: print_list("bag{", term, "}"); break;
        case Op::Apply: print_list(term.function().name + "(", term, ")"); break;
        case Op::Symbol:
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
        if (!term.is(Op::Count)) {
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
    if (domain.is_natural()) {
        return ascii ? "N" : "ℕ";
    }
    if (domain.type().is(TypeKind::Array)) {
        const std::string length =
            domain.length() ? "[" + to_string(*domain.length(), spelling) + "]" : "";
        return "array" + length + " of " + to_string(domain.element(), spelling);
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
