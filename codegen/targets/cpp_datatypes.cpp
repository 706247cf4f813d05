#include "codegen/targets/cpp_datatypes.hpp"

#include <algorithm>
#include <ranges>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::codegen {

void CppDatatypes::comment(std::string_view sign, const std::vector<std::string>& paragraphs) {
    for (const std::string& text : comment_lines(paragraphs, 96 - 4 * std::min(depth_, 8))) {
        line(std::string(sign) + (text.empty() ? "" : " ") + text);
    }
}

std::string CppDatatypes::template_head(const std::vector<std::string>& names) {
    return names.empty() ? "" : fmt::format("template <class {}>\n", fmt::join(names, ", class "));
}

/// Whether the support for reading, writing or converting values may look into datatypes.
bool CppDatatypes::needs_reflection() const {
    bool found = !listing_.mains.empty();
    for (const Routine* routine : routines_) {
        each_expression_in(routine->body, [&](const Expression& each) {
            found = found || each.is(Operation::Height) ||
                    (each.is(Operation::Convert) && !each.shape.is_scalar());
        });
    }
    return found;
}

void CppDatatypes::datatype(const DataShape& data) {
    Identifiers members = identifiers_;
    members.reserve("cases");
    members.reserve("members");
    std::vector<std::string> spellings;
    std::vector<std::string> constructors;
    for (const DataShape::Constructor& constructor : data.constructors) {
        for (const DataShape::Field& field : constructor.fields) {
            names_[&field] = members.take(field.name);
        }
        spellings.push_back(quoted(constructor.name));
        constructors.push_back(names_[&constructor] = members.take(constructor.name));
    }
    const auto parameters = opaque_names_of(data.parameters);
    const std::string name = names_.at(&data);
    if (data.declared != &data) {
        comment("///", {"For intermediate values of " + data.declared->name +
                        ", whose fields need not lie in their types."});
    }
    if (data.form == DataShape::Form::Enumeration) {
        line(fmt::format("enum class {} {{ {} }};", name, fmt::join(constructors, ", ")));
    } else {
        line(template_head(parameters) + "struct " + name + " {");
        {
            const Scope inside(*this);
            is_in_datatype_ = true;
            data.form == DataShape::Form::Record ? record_members(data)
                                                 : sum_members(data, members);
            is_in_datatype_ = false;
            line(fmt::format(
                "friend std::weak_ordering operator<=>(const {0}&, const {0}&) = default;", name));
        }
        line("};");
    }
    if (!listing_.mains.empty()) {
        line(fmt::format(
            "{}constexpr auto constructors_of(const {}{}*) {{ return std::array{{{}}}; }}",
            template_head(parameters), name,
            parameters.empty() ? "" : fmt::format("<{}>", fmt::join(parameters, ", ")),
            fmt::join(spellings, ", ")));
    }
    line();
}

void CppDatatypes::record_members(const DataShape& data) {
    std::vector<std::string> pointers;
    for (const DataShape::Field& field : data.constructors[0].fields) {
        line(type(field.shape) + " " + names_.at(&field) + "{};");
        pointers.push_back("&" + names_.at(&data) + "::" + names_.at(&field));
    }
    line();
    if (needs_reflection()) {
        line(fmt::format("static constexpr std::tuple members{{{}}};", fmt::join(pointers, ", ")));
    }
}

void CppDatatypes::sum_members(const DataShape& data, Identifiers& members) {
    const std::string name = names_.at(&data);
    std::vector<std::string> cases;
    for (const DataShape::Constructor& constructor : data.constructors) {
        cases.push_back("std::tuple<" +
                        types(constructor.fields | std::views::transform(&DataShape::Field::shape) |
                              std::ranges::to<std::vector>()) +
                        ">");
    }
    line(fmt::format("{}{}> cases;",
                     data.is_recursive ? fmt::format("uriel::Shared<{}, ", data.base)
                                       : "uriel::Variant<",
                     fmt::join(cases, ", ")));
    for (const auto [which, constructor] : std::views::enumerate(data.constructors)) {
        std::vector<std::string> parameters;
        std::vector<std::string> moved;
        for (const DataShape::Field& field : constructor.fields) {
            parameters.push_back(type(field.shape) + " " + names_.at(&field));
            moved.push_back(field.shape.is_small() ? names_.at(&field)
                                                   : "std::move(" + names_.at(&field) + ")");
        }
        line();
        line(fmt::format(
            fmt::runtime(
                moved.empty()
                    ? "static {0} {1}({2}) {{ return uriel::make<{0}, {3}>({4}); }}"
                    : "static {0} {1}({2}) {{\n    return uriel::make<{0}, {3}>({4});\n}}"),
            name, names_.at(&constructor), fmt::join(parameters, ", "), which,
            fmt::join(moved, ", ")));
        names_[&constructor.fields] = members.take("is_" + constructor.name);
        line(fmt::format("bool {}() const {{ return cases.get().index() == {}; }}",
                         names_.at(&constructor.fields), which));
        for (const auto [position, field] : std::views::enumerate(constructor.fields)) {
            line(fmt::format("const {}& {}() const {{ return uriel::field<{}, {}>(*this); }}",
                             type(field.shape), names_.at(&field), which, position));
        }
    }
    line();
}

} // namespace uriel::codegen
