// Statements, routines, datatypes and the file, in Python.
#include "codegen/targets/python_expressions.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::codegen {
namespace {

std::string imports_for(std::string_view code) {
    std::string text;
    for (const std::string module : {"math", "re", "sys", "threading"}) {
        text += has_name(code, module + ".") ? "import " + module + "\n" : "";
    }
    // Each module, and then what is taken from it.
    constexpr std::string_view modules[] = {"collections Counter",
                                            "collections.abc Callable Iterator",
                                            "contextlib contextmanager",
                                            "dataclasses dataclass is_dataclass replace",
                                            "enum IntEnum",
                                            "fractions Fraction",
                                            "typing Any Generic NamedTuple TypeVar"};
    for (const std::string_view row : modules) {
        auto names = row | std::views::split(' ') | std::ranges::to<std::vector<std::string>>();
        const std::string module = std::exchange(names[0], "");
        std::erase_if(
            names, [&](const std::string& name) { return name.empty() || !has_name(code, name); });
        text +=
            names.empty() ? "" : fmt::format("from {} import {}\n", module, fmt::join(names, ", "));
    }
    return text;
}

/// Python cannot share a variable, so a routine hands back those that it shares, before its
/// results.
std::vector<Variable*> outputs_of(const Routine& routine) {
    std::vector<Variable*> outputs;
    for (const Routine::Parameter& input : routine.inputs()) {
        if (input.is_shared) {
            outputs.push_back(input.variable);
        }
    }
    outputs.append_range(routine.results);
    return outputs;
}

class PythonFile : public PythonExpressions {
public:
    explicit PythonFile(const Listing& listing) : listing_(listing) {
        for (const DataShape* data : listing.datatypes()) {
            if (!std::ranges::contains(datatypes_, data->declared)) {
                datatypes_.push_back(data->declared);
            }
        }
    }

    std::string text() {
        name_globals();
        for (const auto& [written, name] : opaque_names_) {
            line(fmt::format("{0} = TypeVar(\"{0}\")", name));
        }
        out_ += opaque_names_.empty() ? "" : "\n\n";
        for (const DataShape* data : datatypes_) {
            datatype(*data);
        }
        std::ranges::for_each(listing_.classes(), [&](const Class* each) { name_members(*each); });
        for (const Routine* routine : listing_.routines()) {
            if (routine->member_of == nullptr) {
                result_type(*routine);
                definition(*routine);
                line("\n");
            } else if (routine->kind == Routine::Kind::Constructor) {
                class_definition(*routine->member_of);
            }
        }
        if (!listing_.mains.empty()) {
            main();
        }
        std::string code = std::exchange(out_, {});
        code.erase(code.find_last_not_of('\n') + 1);
        const std::string support = support_for(code, "support.py", "#: ", "");
        docstring(listing_.head);
        const std::string imports = imports_for(support + code);
        return out_ + "\nfrom __future__ import annotations\n" + (imports.empty() ? "" : "\n") +
               imports + "\n\n" + support + (support.empty() ? "" : "\n\n\n") + code + "\n";
    }

private:
    void name_globals() {
        for (const DataShape* data : datatypes_) {
            names_[data] = identifiers_.take(data->name);
            for (const DataShape::Constructor& constructor : data->constructors) {
                names_[&constructor] = data->form == DataShape::Form::Sum
                                           ? identifiers_.take(constructor.name)
                                           : names_[data];
            }
        }
        name_classes(listing_);
        name_opaque_types(listing_);
        for (const Routine* routine : listing_.routines()) {
            if (routine->is_public() && outputs_of(*routine).size() > 1) {
                names_[&routine->results] = name_for_results(*routine);
            } else if (!routine->is_public() && routine->member_of == nullptr) {
                names_[routine] = identifiers_.take(
                    routine->name, routine->kind == Routine::Kind::Main ? "_run_" : "_");
            }
        }
        // Only `main` calls these, so other routines' variables may hide them.
        Identifiers globals = identifiers_;
        globals.reserve("arguments");
        for (const Routine* entry : listing_.entries) {
            names_[entry] = globals.take(entry->name);
        }
        in_main_ = globals;
    }

    void docstring(const std::vector<std::string>& paragraphs) {
        std::string text;
        for (const std::string& each : comment_lines(paragraphs, 92)) {
            text += text.empty() ? "" : "\n";
            for (const char letter : each) {
                text += letter == '\\' ||
                                (letter == '"' && (text.ends_with('"') || &letter == &each.back()))
                            ? "\\"
                            : "";
                text += letter;
            }
        }
        if (!text.empty()) {
            line("\"\"\"" + text + (text.contains('\n') ? "\n" : "") + "\"\"\"");
        }
    }

    void datatype(const DataShape& data) {
        const std::string name = names_.at(&data);
        Identifiers members(is_reserved_in_python);
        if (data.form == DataShape::Form::Enumeration) {
            line("class " + name + "(IntEnum):");
            members.reserve("name");
            members.reserve("value");
            for (const auto [which, constructor] : std::views::enumerate(data.constructors)) {
                const std::string member = members.take(constructor.name);
                names_[&constructor] = name + "." + member;
                line(fmt::format("    {} = {}", member, which));
            }
            return line("\n");
        }
        const auto parameters = opaque_names_of(data.parameters);
        const std::string over =
            data.parameters.empty() ? "" : fmt::format("[{}]", fmt::join(parameters, ", "));
        const std::string bases = over.empty() ? "_Data" : "_Data, Generic" + over;
        const bool is_record = data.form == DataShape::Form::Record;
        if (!is_record) {
            const auto cases = data.constructors | std::views::transform([&](const auto& each) {
                                   return names_.at(&each);
                               });
            line(fmt::format("class {}({}):\n    \"\"\"One of: {}.\"\"\"\n\n", name, bases,
                             fmt::join(cases, ", ")));
        }
        for (const auto [which, constructor] : std::views::enumerate(data.constructors)) {
            line(is_record ? "@dataclass(eq=False)" : "@dataclass(eq=False, frozen=True)");
            line(fmt::format("class {}({}):", names_.at(&constructor),
                             is_record ? bases : name + over));
            for (const DataShape::Field& field : constructor.fields) {
                line("    " + (names_[&field] = members.take(field.name)) + ": " +
                     type(field.shape));
            }
            line(is_record ? "\n" : fmt::format("    _case = {}\n\n", which));
        }
    }

    std::string return_type(const Routine& routine) {
        const std::vector<Variable*> outputs = outputs_of(routine);
        const auto shapes =
            outputs | std::views::transform(&Variable::shape) | std::ranges::to<std::vector>();
        return names_.contains(&routine.results) ? names_.at(&routine.results)
               : shapes.empty()                  ? "None"
               : shapes.size() == 1              ? type(shapes[0])
                                                 : "tuple[" + types(shapes) + "]";
    }

    void result_type(const Routine& routine) {
        if (!names_.contains(&routine.results)) {
            return;
        }
        line("class " + names_.at(&routine.results) + "(NamedTuple):");
        {
            const Scope inside(*this);
            for (const Variable* output : outputs_of(routine)) {
                line(bind(output) + ": " + type(output->shape));
            }
        }
        line("\n");
    }

    void name_members(const Class& made) {
        Identifiers members(is_reserved_for_python_methods);
        for (const Variable* field : made.fields) {
            names_[field] = "self." + members.take(field->name, "_");
        }
        for (const Routine* member : made.members) {
            names_[member] = member->kind == Routine::Kind::Constructor
                                 ? "__init__"
                                 : members.take(member->name, member->is_public() ? "" : "_");
        }
    }

    void class_definition(const Class& made) {
        for (const Routine* member : made.members) {
            result_type(*member);
        }
        line(fmt::format(
            "class {}{}:", names_.at(&made),
            made.parameters.empty()
                ? ""
                : fmt::format("(Generic[{}])", fmt::join(opaque_names_of(made.parameters), ", "))));
        {
            const Scope inside(*this);
            docstring(made.documentation);
            out_ += made.documentation.empty() || made.fields.empty() ? "" : "\n";
            comment(made.representation);
            for (const Variable* field : made.fields) {
                line(names_.at(field).substr(std::size("self")) + ": " + type(field->shape));
            }
            for (const Routine* member : made.members) {
                line();
                definition(*member);
            }
        }
        line("\n");
    }

    void comment(const std::vector<std::string>& paragraphs) {
        for (const std::string& text : comment_lines(paragraphs, 96 - 4 * std::min(depth_, 8))) {
            line(text.empty() ? "#" : "# " + text);
        }
    }

    void definition(const Routine& routine) {
        routine_ = &routine;
        is_in_recursion_ = is_recursive(routine);
        const std::string result = return_type(routine);
        std::vector<std::string> parameters;
        if (routine.member_of != nullptr) {
            parameters.emplace_back("self");
        } else if (routine.kind == Routine::Kind::Main) {
            identifiers_ = in_main_;
            parameters.emplace_back("arguments: _Arguments");
        }
        const Scope names(*this, 0);
        for (const Routine::Parameter& input : routine.inputs()) {
            parameters.push_back(bind(input.variable) + ": " + type(input.variable->shape));
        }
        if (routine.is_public() &&
            std::ranges::any_of(callees_of(routine),
                                [](const Routine* callee) { return is_recursive(*callee); })) {
            line("@_deep()");
        }
        line(fmt::format("def {}({}) -> {}:", names_.at(&routine), fmt::join(parameters, ", "),
                         result));
        {
            const Scope inside(*this);
            docstring(routine.documentation);
        }
        block(routine.body);
    }

    void main() {
        line("_TYPES: dict[str, tuple[Any, ...]] = {");
        for (const auto& [key, row] : type_rows_) {
            line("    " + key + ": " + row + ",");
        }
        line("}\n\n\ndef main(words: list[str]) -> int:\n    return _run(words, {");
        for (const Routine* each : listing_.mains) {
            line("        " + quoted(each->name) + ": " + names_.at(each) + ",");
        }
        line("    })\n\n\nif __name__ == \"__main__\":\n    sys.exit(main(sys.argv[1:]))");
    }

    void block(const Block& statements) {
        const Scope inside(*this);
        const std::size_t before = out_.size();
        for (auto each = statements.begin(); each != statements.end(); ++each) {
            // The call's hint gives the type of a variable that is declared just for its result.
            const auto next = std::find_if(each, statements.end(), [](const Statement& later) {
                return !later.is(Statement::Kind::Declare) || !later.values.empty();
            });
            if (next != each && next != statements.end() && next->is(Statement::Kind::Call) &&
                std::ranges::contains(next->targets, each->targets[0].variable,
                                      &Expression::variable) &&
                next->routine->captures.empty()) {
                bind(each->targets[0].variable);
            } else {
                statement(*each);
            }
        }
        if (out_.size() == before) {
            line("pass");
        }
    }

    void branches(const Statement& statement) {
        for (std::size_t branch = 0; branch < statement.blocks.size(); ++branch) {
            line(branch == statement.values.size()
                     ? "else:"
                     : (branch > 0 ? "elif " : "if ") + argument(statement.values[branch]) + ":");
            block(statement.blocks[branch]);
        }
    }

    void declare(const Statement& statement) {
        const Variable* variable = statement.targets[0].variable;
        if (!statement.values.empty()) {
            const std::string value = argument(statement.values[0]);
            return line(bind(variable) + ": " + type(variable->shape) + " = " + value);
        }
        // A procedure that assigns it is still handed it.
        const bool is_handed_on =
            std::ranges::any_of(callees_of(*routine_), [&](const Routine* callee) {
                return std::ranges::contains(callee->captures, variable,
                                             &Routine::Parameter::variable);
            });
        line(bind(variable) + (is_handed_on ? ": Any = None" : ": " + type(variable->shape)));
    }

    void assign(const Statement& statement) {
        const Expression& target = statement.targets[0];
        const Expression& value = statement.values[0];
        const bool is_step = value.is(Operation::Add) || value.is(Operation::Subtract) ||
                             value.is(Operation::Multiply);
        if (is_step && statement.targets.size() == 1 && is_same(value[0], target)) {
            return line(fmt::format("{} {}= {}", argument(target),
                                    value.is(Operation::Add)        ? '+'
                                    : value.is(Operation::Subtract) ? '-'
                                                                    : '*',
                                    argument(value[1])));
        }
        line(arguments(statement.targets) + " = " + arguments(statement.values));
    }

    void call(const Statement& statement) {
        Expressions given = statement.values;
        std::ranges::transform(statement.routine->captures, std::back_inserter(given),
                               Expression::of, &Routine::Parameter::variable);
        Expressions taken;
        for (const auto [input, value] : std::views::zip(statement.routine->inputs(), given)) {
            if (input.is_shared) {
                taken.push_back(value);
            }
        }
        taken.append_range(statement.targets);
        const Routine& callee = *statement.routine;
        std::string name = names_.at(&callee);
        if (callee.kind == Routine::Kind::Constructor) {
            name = type(taken[0].shape);
            if (!taken[0].variable->is_member) {
                bind(taken[0].variable);
            }
        } else if (callee.member_of != nullptr) {
            name = (statement.receiver != nullptr ? names_.at(statement.receiver) : "self") + "." +
                   name;
        }
        line(arguments(taken) +
             (statement.is_returned ? "return "
              : taken.empty()       ? ""
                                    : " = ") +
             name + "(" + arguments(given) + ")");
    }

    void leave(const Statement& statement) {
        Expressions values;
        std::ranges::transform(outputs_of(*routine_), std::back_inserter(values), Expression::of);
        std::ranges::copy(statement.values, values.end() - std::ssize(statement.values));
        if (names_.contains(&routine_->results)) {
            line("return " + names_.at(&routine_->results) + "(" + arguments(values) + ")");
        } else if (!values.empty()) {
            line("return " + arguments(values));
        }
    }

    void statement(const Statement& statement) {
        comment(statement.comments);
        switch (statement.kind) {
        case Statement::Kind::Declare: return declare(statement);
        case Statement::Kind::Assign: return assign(statement);
        case Statement::Kind::Swap:
            return line(fmt::format("{0}, {1} = {1}, {0}", argument(statement.targets[0]),
                                    argument(statement.targets[1])));
        case Statement::Kind::Change:
        case Statement::Kind::Do: return line(argument(statement.values[0]));
        case Statement::Kind::If: return branches(statement);
        case Statement::Kind::Loop: {
            if (statement.values.size() == 1) {
                line("while " + argument(statement.values[0]) + ":");
                return block(statement.blocks[0]);
            }
            line("while True:");
            const Scope inside(*this);
            branches(statement);
            return line("else:\n    break");
        }
        case Statement::Kind::Call: return call(statement);
        case Statement::Kind::Return: return leave(statement);
        }
    }

    const Listing& listing_;
    std::vector<const DataShape*> datatypes_;
    Identifiers in_main_{is_reserved_in_python};
    const Routine* routine_ = nullptr;
};

} // namespace

std::string to_python(const Listing& listing) {
    return PythonFile(listing).text();
}

} // namespace uriel::codegen
