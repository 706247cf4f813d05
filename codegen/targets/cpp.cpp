// Statements, routines, classes and the file, in C++.
#include "codegen/passes/flow.hpp"
#include "codegen/targets/cpp_datatypes.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::codegen {
namespace {

std::string includes_for(std::string_view code) {
    // Each header, and then the names in `std` that call for it.
    constexpr std::string_view headers[] = {
        ("algorithm min max find reverse includes min_element max_element ranges set_difference "
         "set_intersection lexicographical_compare_three_way"),
        "array array",
        "charconv from_chars",
        "compare weak_ordering strong_ordering",
        "concepts ranges",
        "cstddef size_t ptrdiff_t",
        "cstdint int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t uintptr_t",
        "cstdio printf",
        "functional cref",
        "future async",
        "initializer_list initializer_list",
        "iterator ssize inserter rbegin",
        "map map",
        "memory shared_ptr",
        "optional optional",
        "set set multiset",
        "stdexcept invalid_argument logic_error length_error runtime_error",
        "string string u32string",
        "string_view string_view",
        "tuple tuple tie apply get",
        "type_traits is_same_v is_class_v conditional_t",
        "utility move swap exchange in_place_t index_sequence",
        "variant variant variant_size_v visit",
        "vector vector"};
    std::string text;
    for (const std::string_view row : headers) {
        const auto words =
            row | std::views::split(' ') | std::ranges::to<std::vector<std::string>>();
        if (std::ranges::any_of(words | std::views::drop(1), [&](const std::string& name) {
                return has_name(code, "std::" + name);
            })) {
            text += "#include <" + words[0] + ">\n";
        }
    }
    const bool has_gmp = has_name(code, "mpz_class") || has_name(code, "mpq_class");
    return text + (has_gmp && !text.empty() ? "\n" : "") + (has_gmp ? "#include <gmpxx.h>\n" : "");
}

/// Those whose values the routine looks at, as compilers count that.
std::set<const Variable*> read_in(const Routine& routine) {
    std::set<const Variable*> read;
    const auto note = [&](const Expression& each) { read.insert(each.variable); };
    each_statement(routine.body, [&](const Statement& statement) {
        read.insert(statement.receiver);
        for (const Expression& value : statement.values) {
            each_expression(value, note);
        }
        for (const Expression& target : statement.targets) {
            if (target.is_part() || statement.is(Statement::Kind::Swap)) {
                each_expression(target, note);
            }
        }
        for (const Routine::Parameter& capture : statement.routine != nullptr
                                                     ? statement.routine->captures
                                                     : std::vector<Routine::Parameter>()) {
            read.insert(capture.variable);
        }
    });
    return read;
}

bool makes_an_object(const Statement& statement) {
    return statement.routine != nullptr && statement.routine->kind == Routine::Kind::Constructor;
}

class CppFile : public CppDatatypes {
public:
    explicit CppFile(const Listing& listing)
        : CppDatatypes(listing), datatypes_(listing.datatypes()) {}

    std::string text() {
        name_globals();
        for (const DataShape* data : datatypes_) {
            datatype(*data);
        }
        for (const Class* each : listing_.classes()) {
            helpers_of(each->members);
            class_definition(*each);
        }
        helpers_of(listing_.entries);
        helpers_of(listing_.mains);
        for (const Routine* entry : listing_.entries) {
            result_type(*entry);
            definition(*entry);
        }
        const std::string main = listing_.mains.empty() ? "" : mains();
        const std::string code = std::exchange(out_, {});
        const std::string support = support_for(code + main, "support.hpp", "//: ", "uriel::");
        comment("//", listing_.head);
        out_ += listing_.mains.empty() ? "#pragma once\n\n" : "\n";
        const std::string includes = includes_for(support + code);
        out_ +=
            includes + (includes.empty() ? "" : "\n") + "namespace " + listing_.space + " {\n\n";
        out_ += support.empty()
                    ? ""
                    : "namespace uriel {\n\n" + support + "\n\n} // namespace uriel\n\n";
        return out_ + code + "} // namespace " + listing_.space + "\n" + main;
    }

private:
    void name_globals() {
        for (const DataShape* data : datatypes_) {
            names_[data] = identifiers_.take(data->name);
        }
        name_classes(listing_);
        name_opaque_types(listing_);
        for (const Routine* routine : routines_) {
            if (routine->is_public() && routine->results.size() > 1) {
                names_[&routine->results] = name_for_results(*routine);
            }
        }
        // A variable may hide a routine, since each call is qualified.
        Identifiers outer = identifiers_;
        Identifiers inner = identifiers_;
        for (const Routine* entry : listing_.entries) {
            names_[entry] = outer.take(entry->name);
        }
        for (const Routine* helper : Listing::helpers_of(routines_)) {
            names_[helper] = inner.take(helper->name);
        }
        for (const Routine* main : listing_.mains) {
            names_[main] = inner.take("run_" + main->name);
        }
    }

    std::string template_head_of(const Routine& routine) {
        return is_in_main_ ? ""
                           : template_head(type_parameters_of(routine) |
                                           std::views::transform(
                                               [&](const Shape& shape) { return type(shape); }) |
                                           std::ranges::to<std::vector>());
    }

    void result_type(const Routine& routine) {
        if (!names_.contains(&routine.results)) {
            return;
        }
        line(template_head_of(routine) + "struct " + names_.at(&routine.results) + " {");
        {
            const Scope inside(*this);
            for (Variable* const& result : routine.results) {
                line(type(result->shape) + " " + (fields_[result] = bind(result)) + ";");
            }
        }
        line("};");
        line();
    }

    std::string return_type(const Routine& routine) {
        const auto shapes = routine.results | std::views::transform(&Variable::shape) |
                            std::ranges::to<std::vector>();
        if (!names_.contains(&routine.results)) {
            return shapes.empty()       ? "void"
                   : shapes.size() == 1 ? type(shapes[0])
                                        : "std::tuple<" + types(shapes) + ">";
        }
        const std::vector<Shape> parameters = type_parameters_of(routine);
        return names_.at(&routine.results) +
               (parameters.empty() ? "" : "<" + types(parameters) + ">");
    }

    std::string parameter(const Routine& routine, const Routine::Parameter& parameter) {
        const Shape& shape = parameter.variable->shape;
        const auto may_hold_it = [&](const Routine::Parameter& other) {
            return other.is_shared && other.variable->shape.holds([&](const Shape& part) {
                return is_held_alike(part, shape);
            });
        };
        // A caller may pass `a[0]` beside `a`.
        const bool is_copied = shape.is_small() ||
                               is_changed_in(routine.body, parameter.variable) ||
                               (routine.is_public() && shape.is_scalar() &&
                                std::ranges::any_of(routine.parameters, may_hold_it));
        const bool is_used =
            read_.contains(parameter.variable) ||
            (parameter.is_shared && is_changed_in(routine.body, parameter.variable));
        return fmt::format(
            fmt::runtime(parameter.is_shared || shape.is(Shape::Kind::Object) ? "{}{}& {}"
                         : is_copied                                          ? "{}{} {}"
                                                                              : "{}const {}& {}"),
            is_used ? "" : "[[maybe_unused]] ", type(shape), bind(parameter.variable));
    }

    std::string signature(const Routine& routine) {
        read_ = read_in(routine);
        std::vector<std::string> parameters;
        for (const Routine::Parameter& each : routine.inputs()) {
            parameters.push_back(parameter(routine, each));
        }
        if (is_in_main_) {
            parameters.emplace_back("uriel::Arguments& arguments");
        }
        const bool is_member = routine.member_of != nullptr;
        const bool is_constructor = routine.kind == Routine::Kind::Constructor;
        const std::string head = is_member ? "" : template_head_of(routine);
        const std::string start =
            is_constructor ? (parameters.empty() ? "" : "explicit ") + names_.at(routine.member_of)
                           : fmt::format("{}{} {}", head.empty() && !is_member ? "inline " : "",
                                         return_type(routine), names_.at(&routine));
        const std::string whole = fmt::format("{}({})", start, fmt::join(parameters, ", "));
        return head +
               (whole.size() + 4UZ * depth_ < 98
                    ? whole
                    : fmt::format("{}(\n    {})", start, fmt::join(parameters, ",\n    "))) +
               (is_member && !is_constructor && !routine.changes_object ? " const" : "");
    }

    void definition(const Routine& routine) {
        routine_ = &routine;
        comment("///", routine.documentation);
        {
            const Scope parameters(*this, 0);
            const std::string head = signature(routine);
            Block body = routine.body;
            line(head +
                 (routine.kind == Routine::Kind::Constructor ? take_initialisers(body) : "") +
                 " {");
            if (is_recursive(routine)) {
                Expressions same;
                std::ranges::transform(routine.inputs(), std::back_inserter(same), Expression::of,
                                       &Routine::Parameter::variable);
                line(fmt::format("    if (uriel::stack_is_low()) {{\n        return "
                                 "uriel::on_new_stack([&] {{ return {}({}); }});\n    }}",
                                 callee(routine), arguments(same)));
            }
            block(body);
        }
        line("}");
        line();
    }

    /// Those that have not been written yet.
    void helpers_of(std::span<Routine* const> callers) {
        std::vector<Routine*> helpers = Listing::helpers_of(callers);
        std::erase_if(helpers, [&](const Routine* each) { return declared_.contains(each); });
        if (helpers.empty()) {
            return;
        }
        out_ += "namespace detail {\n\n";
        for (Routine* const& helper : helpers) {
            declared_.insert(helper);
            for (const Routine* other : Listing::helpers_of({&helper, 1})) {
                if (declared_.insert(other).second) {
                    const Scope parameters(*this, 0);
                    line(signature(*other) + ";\n");
                }
            }
            definition(*helper);
        }
        out_ += "} // namespace detail\n\n";
    }

    /// References and objects cannot be assigned, so they are set before a constructor's body.
    std::string take_initialisers(Block& body) {
        std::vector<std::string> list;
        Block rest;
        for (Statement& each : body) {
            if (list.size() < routine_->member_of->kept || makes_an_object(each)) {
                if (!each.values.empty()) {
                    list.push_back(argument(each.targets[0]) + "(" + arguments(each.values) + ")");
                }
            } else {
                rest.push_back(std::move(each));
            }
        }
        body = std::move(rest);
        return list.empty() ? "" : fmt::format("\n    : {}", fmt::join(list, ", "));
    }

    /// A variable may hide a method that no member calls.
    void name_members(const Class& made) {
        Identifiers members = identifiers_;
        for (const Routine* member : made.members | std::views::drop(1)) {
            names_[member] =
                members.take(member->is_public() ? member->name : "do_" + member->name);
        }
        for (const Variable* field : made.fields) {
            identifiers_.reserve(names_[field] = members.take(field->name + "_"));
        }
        for (const Routine* member : made.members) {
            for (const Routine* other : callees_of(*member)) {
                if (other->member_of == &made) {
                    identifiers_.reserve(names_.at(other));
                }
            }
        }
    }

    void members(const Class& made, bool are_public) {
        const Scope inside(*this);
        for (const Routine* member : made.members) {
            if (member->is_public() == are_public) {
                definition(*member);
            }
        }
    }

    void fields(const Class& made) {
        const Scope inside(*this);
        comment("//", made.representation);
        for (const auto [position, field] : std::views::enumerate(made.fields)) {
            const bool is_kept = std::cmp_less(position, made.kept);
            const bool is_object = field->shape.is(Shape::Kind::Object);
            line(fmt::format("{}{} {}{};", type(field->shape), is_kept && is_object ? "&" : "",
                             names_.at(field), is_kept || !field->shape.is_scalar() ? "" : "{}"));
        }
    }

    void class_definition(const Class& made) {
        for (const Routine* member : made.members) {
            result_type(*member);
        }
        const Identifiers outside = identifiers_;
        name_members(made);
        const std::string& name = names_.at(&made);
        comment("///", made.documentation);
        line(template_head(opaque_names_of(made.parameters)) + "class " + name + " {\npublic:");
        members(made, true);
        const auto refers_to_an_object = [](const Variable* field) {
            const Class* part = field->shape.object;
            return part != nullptr && part->kept > 0 && part->fields[0]->shape.object != nullptr;
        };
        if (std::ranges::any_of(made.fields | std::views::drop(made.kept), refers_to_an_object)) {
            line(fmt::format("    {0}(const {0}&) = delete; // its parts refer to each other\n",
                             name));
        }
        line("private:");
        members(made, false);
        fields(made);
        line("};\n");
        identifiers_ = outside;
    }

    /// Writes what runs each program, and gives `main` itself.
    std::string mains() {
        is_in_main_ = true;
        identifiers_.reserve("arguments");
        out_ += "namespace detail {\n\nnamespace programs = ::" + listing_.space + ";\n\n";
        std::string table;
        for (const Routine* main : listing_.mains) {
            definition(*main);
            table += fmt::format("        {{{}, programs::detail::{}}},\n", quoted(main->name),
                                 names_.at(main));
        }
        out_ += "} // namespace detail\n\n";
        return fmt::format(
            "\nint main(int count, char** words) {{\n    namespace programs = ::{};\n    return "
            "programs::uriel::run(count, words, {{\n{}    }});\n}}\n",
            listing_.space, table);
    }

    void block(const Block& statements) {
        const Scope inside(*this);
        for (auto each = statements.begin(); each != statements.end(); ++each) {
            const auto next = each + 1;
            if (each->is(Statement::Kind::Declare) && each->values.empty() &&
                next != statements.end() && next->is(Statement::Kind::Call) &&
                next->targets.size() == 1 && is_same(next->targets[0], each->targets[0]) &&
                !std::ranges::contains(next->routine->captures, each->targets[0].variable,
                                       &Routine::Parameter::variable)) {
                const std::string value = call(*next);
                line(declared(each++->targets[0].variable) + " = " + value + ";");
            } else {
                statement(*each);
            }
        }
    }

    std::string declared(const Variable* variable) {
        const bool is_fixed =
            variable->shape.is_small() && !is_changed_in(routine_->body, variable);
        return fmt::format("{}{}{} {}", read_.contains(variable) ? "" : "[[maybe_unused]] ",
                           is_fixed ? "const " : "", type(variable->shape), bind(variable));
    }

    std::string call(const Statement& statement) {
        Expressions all = statement.values;
        std::ranges::transform(statement.routine->captures, std::back_inserter(all), Expression::of,
                               &Routine::Parameter::variable);
        return (statement.receiver != nullptr ? names_.at(statement.receiver) + "." : "") +
               callee(*statement.routine, statement.types) + "(" + arguments(all) + ")";
    }

    void call_statement(const Statement& statement) {
        const Expressions& targets = statement.targets;
        if (makes_an_object(statement)) {
            const std::string given = arguments(statement.values);
            return line(declared(targets[0].variable) + (given.empty() ? "" : "(" + given + ")") +
                        ";");
        }
        if (!names_.contains(&statement.routine->results)) {
            const std::string left =
                targets.size() < 2 ? arguments(targets) : "std::tie(" + arguments(targets) + ")";
            return line(left +
                        (statement.is_returned ? "return "
                         : left.empty()        ? ""
                                               : " = ") +
                        call(statement) + ";");
        }
        const Variable results{"results"};
        const std::string value = call(statement);
        const std::string name = bind(&results);
        line("const auto " + name + " = " + value + ";");
        for (const auto [target, result] : std::views::zip(targets, statement.routine->results)) {
            line(argument(target) + " = " + name + "." + fields_.at(result) + ";");
        }
    }

    void assign(const Expression& target, const Expression& value) {
        const std::string place =
            target.is(Operation::Lookup) ? fill({"{0.}[{1}]"}, target).text : argument(target);
        const bool is_step = (value.is(Operation::Add) || value.is(Operation::Subtract) ||
                              value.is(Operation::Multiply)) &&
                             is_same(value[0], target) && target.shape.width.bits <= 128;
        if (is_step) {
            return line(fmt::format("{} {}= {};", place,
                                    value.is(Operation::Add)        ? '+'
                                    : value.is(Operation::Subtract) ? '-'
                                                                    : '*',
                                    argument(value[1])));
        }
        // The value may lie within what it replaces.
        const bool may_be_inside =
            !target.shape.is_scalar() && !value.is(Operation::Construct) &&
            mentions(value, target.root()) &&
            !(target.shape.data != nullptr && target.shape.data->is_recursive) &&
            (value.is_part() || value.is(Operation::Conditional)) &&
            target.shape.holds(
                [](const Shape& part) { return part.data != nullptr && part.data->is_recursive; });
        line(place + " = " +
             (may_be_inside ? type(target.shape) + "(" + argument(value) + ")" : argument(value)) +
             ";");
    }

    void branches(const Statement& statement) {
        for (std::size_t branch = 0; branch < statement.blocks.size(); ++branch) {
            const bool has_test = branch < statement.values.size();
            line((branch > 0 ? "} else " : "") +
                 (has_test ? "if (" + argument(statement.values[branch]) + ") " : "") + "{");
            block(statement.blocks[branch]);
        }
        line(statement.is(Statement::Kind::Loop) ? "} else {\n    break;\n}" : "}");
    }

    void statement(const Statement& statement) {
        comment("//", statement.comments);
        const Expressions& targets = statement.targets;
        const Expressions& values = statement.values;
        switch (statement.kind) {
        case Statement::Kind::Declare: {
            const std::string value = values.empty() ? "{}" : " = " + argument(values[0]);
            return line(declared(targets[0].variable) + value + ";");
        }
        case Statement::Kind::Assign: return assign(targets[0], values[0]);
        case Statement::Kind::Swap: {
            const bool may_be_proxy =
                targets[0].shape.is(Shape::Kind::Bool) || targets[0].shape.is(Shape::Kind::Opaque);
            return line((may_be_proxy ? "std::ranges::swap(" : "std::swap(") + arguments(targets) +
                        ");");
        }
        case Statement::Kind::Change:
        case Statement::Kind::Do: return line(argument(values[0]) + ";");
        case Statement::Kind::If: return branches(statement);
        case Statement::Kind::Loop:
            line("while (" + (values.size() == 1 ? argument(values[0]) : "true") + ") {");
            if (values.size() == 1) {
                block(statement.blocks[0]);
            } else {
                const Scope inside(*this);
                branches(statement);
            }
            return line("}");
        case Statement::Kind::Call: return call_statement(statement);
        case Statement::Kind::Return:
            if (values.size() > 1) {
                Expressions moved = values;
                std::ranges::for_each(
                    moved, [](Expression& each) { each.is_last_use = !each.shape.is_small(); });
                line("return {" + arguments(moved) + "};");
            } else if (!values.empty()) {
                line("return " + argument(values[0]) + ";");
            }
        }
    }

    std::set<const Routine*> declared_; // of the helpers
    std::vector<const DataShape*> datatypes_;
    std::map<const Variable*, std::string> fields_; // of the structures of results
    const Routine* routine_ = nullptr;
    std::set<const Variable*> read_;
};

} // namespace

std::string to_cpp(const Listing& listing) {
    return CppFile(listing).text();
}

} // namespace uriel::codegen
