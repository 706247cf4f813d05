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
    explicit PythonFile(const Listing& listing) : listing_(listing), helpers_(listing.helpers()) {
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
        for (const std::vector<Routine*>& routines : {helpers_, listing_.entries, listing_.mains}) {
            for (const Routine* routine : routines) {
                definition(*routine);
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
        std::vector<const Routine*> all(std::from_range, helpers_);
        all.append_range(listing_.entries);
        all.append_range(listing_.mains);
        for (const DataShape* data : datatypes_) {
            names_[data] = identifiers_.take(data->name);
            for (const DataShape::Constructor& constructor : data->constructors) {
                names_[&constructor] = data->form == DataShape::Form::Sum
                                           ? identifiers_.take(constructor.name)
                                           : names_[data];
            }
        }
        const auto name_opaque = [&](const std::string& name) {
            if (!opaque_names_.contains(name)) {
                opaque_names_[name] = identifiers_.take(name);
            }
        };
        for (const DataShape* data : datatypes_) {
            std::ranges::for_each(data->parameters, name_opaque);
        }
        for (const Routine* routine : all) {
            each_shape(*routine, [&](const Shape& shape) {
                if (shape.is(Shape::Kind::Opaque)) {
                    name_opaque(shape.name);
                }
            });
            if (routine->kind != Routine::Kind::Public) {
                names_[routine] = identifiers_.take(
                    routine->name, routine->kind == Routine::Kind::Main ? "_run_" : "_");
            } else if (outputs_of(*routine).size() > 1) {
                names_[&routine->results] = identifiers_.take(routine->name + "_result");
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
        const auto parameters =
            data.parameters |
            std::views::transform([&](const std::string& each) { return opaque_names_.at(each); });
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
        if (!names_.contains(&routine.results)) {
            return shapes.empty()       ? "None"
                   : shapes.size() == 1 ? type(shapes[0])
                                        : "tuple[" + types(shapes) + "]";
        }
        line("class " + names_.at(&routine.results) + "(NamedTuple):");
        {
            const Scope inside(*this);
            for (const Variable* output : outputs) {
                line(bind(output) + ": " + type(output->shape));
            }
        }
        line("\n");
        return names_.at(&routine.results);
    }

    void definition(const Routine& routine) {
        routine_ = &routine;
        is_in_recursion_ = is_recursive(routine);
        const std::string result = return_type(routine);
        std::vector<std::string> parameters;
        if (routine.kind == Routine::Kind::Main) {
            identifiers_ = in_main_;
            parameters.emplace_back("arguments: _Arguments");
        }
        const Scope names(*this, 0);
        for (const Routine::Parameter& input : routine.inputs()) {
            parameters.push_back(bind(input.variable) + ": " + type(input.variable->shape));
        }
        if (routine.kind == Routine::Kind::Public &&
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
        line("\n");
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
        for (const Statement& each : statements) {
            statement(each);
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
        line(arguments(taken) + (taken.empty() ? "" : " = ") + names_.at(statement.routine) + "(" +
             arguments(given) + ")");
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
        for (const std::string& text :
             comment_lines(statement.comments, 96 - 4 * std::min(depth_, 8))) {
            line("# " + text);
        }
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
    std::vector<Routine*> helpers_;
    std::vector<const DataShape*> datatypes_;
    Identifiers in_main_{is_reserved_in_python};
    const Routine* routine_ = nullptr;
};

} // namespace

std::string to_python(const Listing& listing) {
    return PythonFile(listing).text();
}

} // namespace uriel::codegen
