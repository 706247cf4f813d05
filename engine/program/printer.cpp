#include "engine/program/printer.hpp"

#include <algorithm>
#include <string_view>
#include <utility>

namespace uriel::engine {

using logic::Spelling;
using logic::Term;

namespace {

class Printer {
public:
    Printer(Spelling spelling, bool on_lines) : spelling_(spelling), on_lines_(on_lines) {}

    Listing finish(const Program& program) && {
        print(program);
        return std::move(listing_);
    }

private:
    void put(std::string_view text) { listing_.text += text; }
    void put(std::string_view ascii, std::string_view mathematical) {
        put(spelling_ == Spelling::Ascii ? ascii : mathematical);
    }
    void put(Term term) { put(logic::to_string(term, spelling_)); }

    void put_list(const logic::Terms& terms) {
        for (const Term& term : terms) {
            put(&term == terms.data() ? "" : ", ");
            put(term);
        }
    }

    void put_arguments(const Program& program) {
        put("(");
        put_list(program.arguments());
        put(")");
    }

    void put_spot() { put(" @", " •"); }

    void line_break() {
        // Past this, more indentation would only make the text grow with the square of the depth.
        constexpr std::size_t widest_indent = 120;
        put(on_lines_ ? "\n" + std::string(std::min(2 * depth_, widest_indent), ' ') : " ");
    }

    void print_indented(const Program& program) {
        ++depth_;
        line_break();
        print(program);
        --depth_;
    }

    static bool is_short(const Program& program) {
        return program.parts().empty() && !program.is(Form::Specification);
    }

    /// A simple statement stays on the line of what leads up to it.
    void print_after(const Program& program) {
        if (is_short(program)) {
            put(" ");
            print(program);
        } else {
            print_indented(program);
        }
    }

    void close(std::string_view word) {
        line_break();
        put(word);
    }

    void print_specification(const Program& program) {
        const std::size_t begin = listing_.text.size();
        put_list(program.frame());
        put(program.frame().empty() ? ": [" : " : [");
        if (!program.pre().is(logic::Op::True) || program.frame().empty()) {
            put(program.pre());
            put(", ");
        }
        put(program.post());
        put("]");
        listing_.specifications.push_back({begin, listing_.text.size()});
    }

    void print_annotation(const LoopAnnotation& annotation) {
        for (const InvariantClause& clause : annotation.clauses) {
            ++depth_;
            close("invariant " + clause.name + (clause.name.empty() ? "" : ": "));
            put(clause.formula);
            --depth_;
        }
        if (annotation.invariant && annotation.clauses.empty()) {
            put(" invariant ");
            put(*annotation.invariant);
        }
        if (annotation.variant) {
            ++depth_;
            annotation.clauses.empty() ? put(" variant ") : close("variant ");
            --depth_;
            put(*annotation.variant);
        }
    }

    void print_guarded(const Program& program, std::string_view opening, std::string_view closing) {
        put(opening);
        for (std::size_t branch = 0; branch < program.parts().size(); ++branch) {
            if (branch > 0) {
                line_break();
                put("[]", "□");
            }
            put(" ");
            put(program.guards()[branch]);
            if (branch == 0) {
                print_annotation(program.annotation());
            }
            put(" ->", " →");
            print_after(program.parts()[branch]);
        }
        close(closing);
    }

    void print_if_then_else(const Program& program) {
        put("if ");
        put(program.guards()[0]);
        put(" then");
        print_indented(program.parts()[0]);
        close("else");
        print_indented(program.parts()[1]);
        close("fi");
    }

    void print_while(const Program& program) {
        put("while ");
        put(program.guards()[0]);
        print_annotation(program.annotation());
        put(" do");
        print_indented(program.body());
        close("od");
    }

    void print_block(const Program& program) {
        put(program.is_ghost() ? "[[ ghost " : "[[ ");
        put(program.is(Form::VarBlock) ? "var " : "con ");
        put(logic::to_string(program.declarations(), spelling_));
        put_spot();
        print_indented(program.body());
        close("]]");
    }

    void print_command(const Program& program) {
        put("(");
        if (program.parameters().empty()) {
            ++depth_;
            if (on_lines_ && !is_short(program.body())) {
                line_break();
            }
            print(program.body());
            --depth_;
        } else {
            put(to_string(program.parameters(), spelling_));
            put_spot();
            print_after(program.body());
        }
        put(")");
    }

    void print_procedure(const Program& program) {
        put("[[ proc " + program.name() + " = ");
        ++depth_;
        print_command(program);
        if (const std::optional<Variant>& variant = program.procedure()->variant) {
            close("variant ");
            put(variant->name);
            put(" is ");
            put(variant->measure);
        }
        --depth_;
        put_spot();
        print_indented(program.main());
        close("]]");
    }

    void print_sequence(const Program& program) {
        const std::vector<Program> statements = program.statements();
        for (const Program& statement : statements) {
            if (&statement != statements.data()) {
                put(";");
                line_break();
            }
            print(statement);
        }
    }

    void print(const Program& program) {
        switch (program.form()) {
        case Form::Skip: return put("skip");
        case Form::Abort: return put("abort");
        case Form::Specification: return print_specification(program);
        case Form::Assumption: return put("{" + logic::to_string(program.pre(), spelling_) + "}");
        case Form::Coercion: return put("[" + logic::to_string(program.post(), spelling_) + "]");
        case Form::Assertion: put("assert "); return put(program.pre());
        case Form::Assignment:
            put_list(program.targets());
            put(" := ", " ≔ ");
            return put_list(program.values());
        case Form::Choice:
            put_list(program.targets());
            put(" :in ", " :∈ ");
            return put_list(program.values());
        case Form::Sequence: return print_sequence(program);
        case Form::Alternation:
            return program.is_classical() ? print_if_then_else(program)
                                          : print_guarded(program, "if", "fi");
        case Form::Iteration:
            return program.is_classical() ? print_while(program)
                                          : print_guarded(program, "do", "od");
        case Form::VarBlock:
        case Form::ConBlock: return print_block(program);
        case Form::ProcBlock: return print_procedure(program);
        case Form::Parameterised: print_command(program); return put_arguments(program);
        case Form::Call:
        case Form::Command:
            put(program.name());
            if (!program.arguments().empty()) {
                put_arguments(program);
            }
        }
    }

    Spelling spelling_;
    bool on_lines_;
    std::size_t depth_ = 0;
    Listing listing_;
};

} // namespace

std::string to_string(const Program& program, Spelling spelling) {
    return Printer(spelling, false).finish(program).text;
}

std::string to_lines(const Program& program, Spelling spelling) {
    return to_listing(program, spelling).text;
}

Listing to_listing(const Program& program, Spelling spelling) {
    return Printer(spelling, true).finish(program);
}

std::string to_string(std::span<const Parameter> parameters, Spelling spelling) {
    std::string text;
    for (std::size_t position = 0; position < parameters.size(); ++position) {
        const auto alike = [&](std::size_t other) {
            return other < parameters.size() &&
                   parameters[other].passing == parameters[position].passing &&
                   parameters[other].declaration.domain == parameters[position].declaration.domain;
        };
        if (position == 0 || !alike(position - 1)) {
            text += position == 0 ? "" : "; ";
            text += std::string(to_string(parameters[position].passing)) + " ";
        }
        text += logic::to_string(parameters[position].name(), spelling);
        text += alike(position + 1)
                    ? ", "
                    : " : " + logic::to_string(parameters[position].declaration.domain, spelling);
    }
    return text;
}

} // namespace uriel::engine
