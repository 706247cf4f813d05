// The terms of structured data, but for `match`.
#include "engine/program/declared.hpp"
#include "engine/syntax/data_notation.hpp"
#include "engine/syntax/elaborator.hpp"
#include "logic/data/generics.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include <fmt/format.h>

namespace uriel::engine::syntax {
namespace {

using logic::DataOp;
using logic::Term;
using logic::Terms;
using logic::Type;
using logic::TypeKind;

/// What other languages write for `length(a)`.
constexpr auto length_members =
    std::to_array<std::string_view>({"Length", "length", "len", "size", "Count"});

/// Takes one character of valid UTF-8.
char32_t take_character(std::string_view& rest) {
    std::size_t bytes = 1;
    while (bytes < std::min<std::size_t>(rest.size(), 4) && (rest[bytes] & 0xC0) == 0x80) {
        ++bytes;
    }
    char32_t code =
        static_cast<unsigned char>(rest[0]) & (bytes == 1 ? 0xFFU : 0xFFU >> (bytes + 1));
    for (const char byte : rest.substr(1, bytes - 1)) {
        code = code << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
    }
    rest.remove_prefix(bytes);
    return code;
}

/// Takes what follows a backslash.
char32_t take_escape(std::string_view& rest, Place place) {
    constexpr std::string_view written = "nrt\\\"";
    constexpr std::u32string_view meant = U"\n\r\t\\\"";
    if (const std::size_t found = rest.empty() ? std::string_view::npos : written.find(rest[0]);
        found != std::string_view::npos) {
        rest.remove_prefix(1);
        return meant[found];
    }
    const std::size_t close = rest.find('}');
    if (rest.starts_with("u{") && close != std::string_view::npos) {
        std::uint32_t code = 0;
        const auto [end, fault] = std::from_chars(rest.data() + 2, rest.data() + close, code, 16);
        if (fault == std::errc() && end == rest.data() + close && code <= 0x10FFFF &&
            (code < 0xD800 || code > 0xDFFF)) {
            rest.remove_prefix(close + 1);
            return code;
        }
    }
    throw Error(
        place,
        R"(a string's escapes are `\n`, `\r`, `\t`, `\\`, `\"`, and `\u{HEX}` of a Unicode scalar value)");
}

std::u32string characters_of(const Node& string) {
    std::u32string all;
    for (std::string_view rest = string.text; !rest.empty();) {
        const char32_t next = take_character(rest);
        all += next == '\\' ? take_escape(rest, string.place) : next;
    }
    return all;
}

} // namespace

Term Elaborator::data(const Node& node, const Bindings& bindings) {
    switch (node.kind) {
    case Kind::Literal: return literal(node, bindings);
    case Kind::String: return logic::string_of(characters_of(node));
    case Kind::Bag: return logic::empty_bag();
    case Kind::Unary: return logic::make(DataOp::Size, {collection(node[0], bindings)});
    case Kind::Field: return selection(node, bindings);
    case Kind::Is: return logic::is_made_by(evaluate(node[0], bindings), unqualified(node.text));
    case Kind::Match: return match(node, bindings);
    default: break;
    }
    const Term whole = collection(node[0], bindings);
    if (!whole.type().is(TypeKind::Array)) {
        throw Error(node.place,
                    "a slice is of a sequence or an array, not of " + whole.type().to_string());
    }
    return logic::make(
        DataOp::Slice,
        {whole,
         node[1].present() ? evaluate(node[1], bindings, Type::integer()) : logic::numeral(0),
         node[2].present() ? evaluate(node[2], bindings, Type::integer()) : logic::length(whole)});
}

Term Elaborator::literal(const Node& node, const Bindings& bindings) {
    const Terms parts = operands(node, bindings);
    if (node.text == "tuple") {
        return logic::tuple_of(parts);
    }
    return logic::make(node.text == "seq" ? DataOp::Sequence
                                          : (node.text == "set" ? DataOp::Set : DataOp::Map),
                       parts);
}

Term Elaborator::selection(const Node& node, const Bindings& bindings) {
    const Term whole = evaluate(node[0], bindings);
    if (whole.type().is(TypeKind::Array) && std::ranges::count(length_members, node.text) > 0) {
        Place dot = node.place;
        dot.column += static_cast<int>(node[0].place.end - node.place.begin);
        throw Error(dot, "the length of an array is written `length(a)`");
    }
    return node.children.size() == 1
               ? logic::select(whole, node.text)
               : logic::with_field(whole, node.text, evaluate(node[1], bindings));
}

Term Elaborator::data_application(const Node& node, const Bindings& bindings) {
    if (node.children.size() != 1) {
        throw Error(node.place,
                    fmt::format("`{}` takes 1 argument, not {}", node.text, node.children.size()));
    }
    const Term given = collection(node[0], bindings);
    if (node.text == "char" && given.type() != Type::integer()) {
        if (!logic::is(given, DataOp::Sequence) || given.children().size() != 1 ||
            given[0].type() != Type::character()) {
            throw Error(node.place,
                        R"(`char` takes a string of one character, as in `char("a")`, or a code)");
        }
        return given[0];
    }
    if (const std::optional<DataOp> op = data_function(node.text)) {
        return logic::make(*op, {given});
    }
    if (!given.type().is(TypeKind::Array)) {
        throw Error(node.place, "`seq` takes an array, not " + given.type().to_string());
    }
    return given;
}

/// An argument in brackets, as a sequence or a tuple.
Term Elaborator::listed(const Node& list, const Bindings& bindings) {
    const Descent descent(*this, list);
    Terms parts;
    for (const Node& child : list.children) {
        parts.push_back(child.is(Kind::List) ? listed(child, bindings) : evaluate(child, bindings));
    }
    try {
        return list.text == "(" && parts.size() > 1 ? logic::tuple_of(parts)
                                                    : logic::make(DataOp::Sequence, parts);
    } catch (const logic::TypeError& error) {
        throw Error(list.place, error.what());
    }
}

/// As `single`, but an argument `[x]` is a sequence where one is wanted and `x` will not do.
Term Elaborator::shaped(const Value& value, Type wanted) {
    const Value resolved = wanted.is(TypeKind::Array) ? resolve(value) : Value{Values()};
    if (!is_bracketed(resolved)) {
        return single(value);
    }
    const Text& written = *resolved.as<Text>();
    const Term whole = listed(*written.node, written.bindings);
    logic::TypeSubstitution found;
    return whole.children().size() == 1 && logic::unify(whole[0].type(), wanted, found) ? whole[0]
                                                                                        : whole;
}

Term Elaborator::collection(const Node& node, const Bindings& bindings) {
    const Value value = text(node, bindings);
    return node.is(Kind::Name) && is_bracketed(resolve(value))
               ? shaped(value, Type::array(Type::unknown()))
               : single(value);
}

/// As `elements`, but an argument in brackets stays whole for a target that takes it so.
Values Elaborator::one_for_each(const Terms& targets, const Value& given) {
    const auto takes_brackets = [](Term target) { return is_written_in_brackets(target.type()); };
    if (std::ranges::none_of(targets, takes_brackets)) {
        return elements(given);
    }
    Value resolved = resolve(given);
    const auto* written = resolved.as<Text>();
    if (written != nullptr && written->node->is(Kind::List) &&
        written->node->children.size() == targets.size()) {
        Values members;
        bool any = false;
        for (const Node& child : written->node->children) {
            members.push_back(resolve(text(child, written->bindings)));
            any = any ||
                  (is_bracketed(members.back()) && takes_brackets(targets[members.size() - 1]));
        }
        if (any) {
            return members;
        }
    }
    return targets.size() == 1 && is_bracketed(resolved) ? Values{std::move(resolved)}
                                                         : elements(given);
}

} // namespace uriel::engine::syntax
