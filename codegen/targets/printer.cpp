#include "codegen/targets/printer.hpp"

#include "frontend/source/embedded.hpp"
#include "frontend/source/encoding.hpp"

#include <algorithm>
#include <cctype>
#include <ranges>
#include <utility>

namespace uriel::codegen {

frontend::EmbeddedFiles runtime_files();

namespace {

void add_datatype(const DataShape* data, std::set<const DataShape*>& seen,
                  std::vector<const DataShape*>& found) {
    if (data == nullptr || !seen.insert(data).second) {
        return;
    }
    for (const DataShape::Constructor& constructor : data->constructors) {
        for (const DataShape::Field& field : constructor.fields) {
            each_part(field.shape,
                      [&](const Shape& part) { add_datatype(part.data, seen, found); });
        }
    }
    found.push_back(data);
}

void add_class(const Class* wanted, std::set<const Class*>& seen, std::vector<const Class*>& found);

void add_classes_used_by(std::span<Routine* const> callers, std::set<const Class*>& seen,
                         std::vector<const Class*>& found) {
    for (const std::vector<Routine*>& routines :
         {std::vector(std::from_range, callers), Listing::helpers_of(callers)}) {
        for (const Routine* routine : routines) {
            each_shape(*routine, [&](const Shape& shape) { add_class(shape.object, seen, found); });
        }
    }
}

void add_class(const Class* wanted, std::set<const Class*>& seen,
               std::vector<const Class*>& found) {
    if (wanted != nullptr && seen.insert(wanted).second) {
        add_classes_used_by(wanted->members, seen, found);
        found.push_back(wanted);
    }
}

/// Control characters, line separators, and the marks that change the direction of text.
bool is_unsafe(char32_t code) {
    return code < ' ' || (code >= 0x7F && code < 0xA0) || code == 0x61C || code == 0x200E ||
           code == 0x200F || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

std::string harmless(std::string_view paragraph) {
    const std::string text = frontend::as_utf8(paragraph);
    std::string made;
    auto next = text.begin();
    for (const char32_t code : code_points(text)) {
        const auto first =
            std::exchange(next, std::find_if_not(next + 1, text.end(), frontend::is_continuation));
        made += is_unsafe(code) ? std::string(" ") : std::string(first, next);
    }
    return made;
}

bool is_in_name(char letter) {
    return letter == '_' || std::isalnum(static_cast<unsigned char>(letter)) != 0;
}

struct Piece {
    std::vector<std::string> names; // its own, and then those that come with it
    std::string_view text;
    bool is_used = false;
};

std::vector<Piece> pieces_of(std::string_view file, std::string_view marker) {
    const std::string_view whole =
        std::ranges::find(runtime_files(), file, &frontend::EmbeddedFile::name)->text;
    std::vector<Piece> pieces;
    for (const auto part : std::views::split(whole, marker) | std::views::drop(1)) {
        const std::string_view text(part);
        const std::size_t body = text.find('\n');
        pieces.push_back({text.substr(0, body) | std::views::split(' ') |
                              std::ranges::to<std::vector<std::string>>(),
                          text.substr(body + 1)});
    }
    return pieces;
}

} // namespace

std::vector<const Class*> Listing::classes() const {
    std::set<const Class*> seen;
    std::vector<const Class*> found;
    for (const Class* each : exported) {
        add_class(each, seen, found);
    }
    add_classes_used_by(entries, seen, found);
    add_classes_used_by(mains, seen, found);
    return found;
}

std::vector<Routine*> Listing::helpers_of(std::span<Routine* const> callers) {
    std::vector<Routine*> found;
    for (const Routine* caller : callers) {
        std::ranges::copy_if(callees_of(*caller), std::back_inserter(found), [&](Routine* callee) {
            return !callee->is_public() && callee->member_of == nullptr &&
                   !std::ranges::contains(found, callee);
        });
    }
    return found;
}

std::vector<Routine*> Listing::routines() const {
    std::vector<Routine*> callers;
    for (const Class* each : classes()) {
        callers.append_range(each->members);
    }
    callers.append_range(entries);
    callers.append_range(mains);
    std::vector<Routine*> all = helpers_of(callers);
    all.append_range(callers);
    return all;
}

std::vector<const DataShape*> Listing::datatypes() const {
    std::set<const DataShape*> seen;
    std::vector<const DataShape*> found;
    for (const Routine* routine : routines()) {
        each_shape(*routine, [&](const Shape& shape) { add_datatype(shape.data, seen, found); });
    }
    return found;
}

std::vector<std::string> comment_lines(const std::vector<std::string>& paragraphs,
                                       std::size_t width) {
    std::vector<std::string> lines;
    for (const std::string& paragraph : paragraphs) {
        std::string rest = harmless(paragraph);
        while (rest.size() > width) {
            const std::size_t conjunct = rest.rfind(" & ", width);
            const std::size_t gap = conjunct != std::string::npos && conjunct > width / 2
                                        ? conjunct
                                        : rest.rfind(' ', width);
            if (gap == std::string::npos || gap <= rest.find_first_not_of(' ')) {
                break;
            }
            lines.push_back(rest.substr(0, gap));
            rest = "   " + rest.substr(gap);
        }
        lines.push_back(std::move(rest));
    }
    for (std::string& line : lines) {
        line.erase(line.find_last_not_of(' ') + 1);
        // C++ would join the next line to it.
        line += line.ends_with('\\') || line.ends_with("?\?/") ? " ." : "";
    }
    return lines;
}

bool has_name(std::string_view text, std::string_view name) {
    for (std::size_t at = text.find(name); at != std::string_view::npos;
         at = text.find(name, at + 1)) {
        const std::size_t end = at + name.size();
        if ((at == 0 || !is_in_name(text[at - 1])) &&
            (end == text.size() || !is_in_name(name.back()) || !is_in_name(text[end]))) {
            return true;
        }
    }
    return false;
}

std::string support_for(std::string_view code, std::string_view file, std::string_view marker,
                        std::string_view prefix) {
    std::vector<Piece> pieces = pieces_of(file, marker);
    std::vector<std::string> pending{std::string(code)};
    while (!pending.empty()) {
        const std::string text = std::move(pending.back());
        pending.pop_back();
        for (Piece& piece : pieces) {
            if (!piece.is_used && has_name(text, std::string(prefix) + piece.names[0])) {
                piece.is_used = true;
                pending.emplace_back(piece.text);
                for (const std::string& name : piece.names) {
                    pending.push_back(std::string(prefix) + name);
                }
            }
        }
    }
    std::string text;
    for (const Piece& piece : pieces) {
        text += piece.is_used ? piece.text : "";
    }
    return text.erase(text.find_last_not_of('\n') + 1);
}

Text Printer::fill(const Pattern& pattern, const Expression& expression) {
    std::string made;
    for (std::string_view rest = pattern.text; !rest.empty();) {
        const char key = rest.size() > 2 && rest[0] == '{' ? rest[1] : ' ';
        if (!std::string_view("012TS").contains(key)) {
            made += rest[0];
            rest.remove_prefix(1);
            continue;
        }
        const auto operand = [&]() -> const Expression& {
            return expression[static_cast<std::size_t>(key - '0')];
        };
        switch (key == 'T' || key == 'S' ? key : rest[2]) {
        case 'T': made += type(expression.shape); break;
        case 'S': made += quoted(expression.text); break;
        case '!': made += strictly(operand()); break;
        case '.': made += print(operand()).at(Binding::Primary); break;
        case '<': made += print(operand()).at(pattern.binding); break;
        case '>':
            made +=
                print(operand()).at(static_cast<Binding>(std::to_underlying(pattern.binding) + 1));
            break;
        default: {
            // In C++, `[[` would start an attribute.
            const std::string text = argument(operand());
            made += made.ends_with('[') && text.starts_with('[') ? "(" + text + ")" : text;
        }
        }
        rest.remove_prefix(rest.find('}') + 1);
    }
    return {made, pattern.binding};
}

std::string Printer::arguments(const Expressions& expressions) {
    std::string text;
    for (const Expression& expression : expressions) {
        text += (text.empty() ? "" : ", ") + argument(expression);
    }
    return text;
}

std::string Printer::types(const std::vector<Shape>& shapes) {
    std::string text;
    for (const Shape& shape : shapes) {
        text += (text.empty() ? "" : ", ") + type(shape);
    }
    return text;
}

void Printer::line(std::string_view text) {
    for (const auto each : std::views::split(text, '\n')) {
        out_.append(each.empty() ? 0 : 4 * static_cast<std::size_t>(depth_), ' ')
            .append_range(each) += '\n';
    }
    out_ += text.empty() ? "\n" : "";
}

const std::string& Printer::bind(const Variable* variable) {
    return names_[variable] = bound_.emplace_back(identifiers_.take(variable->name));
}

void Printer::name_classes(const Listing& listing) {
    for (const std::vector<const Class*>& classes : {listing.exported, listing.classes()}) {
        for (const Class* each : classes) {
            if (!names_.contains(each)) {
                names_[each] = identifiers_.take(each->name);
            }
        }
    }
}

void Printer::name_opaque_types(const Listing& listing) {
    const auto name = [&](const std::string& written) {
        if (!opaque_names_.contains(written)) {
            opaque_names_[written] = identifiers_.take(written);
        }
    };
    for (const DataShape* data : listing.datatypes()) {
        std::ranges::for_each(data->parameters, name);
    }
    for (const Class* each : listing.classes()) {
        std::ranges::for_each(each->parameters, name);
    }
    for (const Routine* routine : listing.routines()) {
        std::ranges::for_each(type_parameters_of(*routine), name, &Shape::name);
    }
}

std::vector<std::string> Printer::opaque_names_of(const std::vector<std::string>& written) const {
    return written |
           std::views::transform([&](const std::string& each) { return opaque_names_.at(each); }) |
           std::ranges::to<std::vector>();
}

std::string Printer::name_for_results(const Routine& routine) {
    return identifiers_.take((routine.member_of != nullptr ? routine.member_of->name + "_" : "") +
                             routine.name + "_result");
}

Printer::Scope::~Scope() {
    printer_.depth_ -= indent_;
    for (; printer_.bound_.size() > bound_; printer_.bound_.pop_back()) {
        printer_.identifiers_.release(printer_.bound_.back());
    }
}

} // namespace uriel::codegen
