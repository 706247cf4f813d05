#include "engine/syntax/data_notation.hpp"

#include <array>
#include <span>

namespace uriel::engine::syntax {
namespace {

using logic::DataOp;
using logic::TypeKind;

struct DataSpelling {
    std::string_view spelling;
    DataOp op;
};

constexpr auto data_infixes = std::to_array<DataSpelling>({{"++", DataOp::Concatenation},
                                                           {"union", DataOp::Union},
                                                           {"inter", DataOp::Intersection},
                                                           {"subset", DataOp::Subset},
                                                           {"in", DataOp::In},
                                                           {"not in", DataOp::In}});
constexpr auto data_functions = std::to_array<DataSpelling>({{"hd", DataOp::Head},
                                                             {"tl", DataOp::Tail},
                                                             {"rev", DataOp::Reverse},
                                                             {"sum", DataOp::SumOf},
                                                             {"min", DataOp::Least},
                                                             {"max", DataOp::Greatest},
                                                             {"set", DataOp::ToSet},
                                                             {"bag", DataOp::ToBag},
                                                             {"dom", DataOp::Keys},
                                                             {"ran", DataOp::Values},
                                                             {"height", DataOp::Height},
                                                             {"ord", DataOp::Code},
                                                             {"char", DataOp::Character}});

std::optional<DataOp> spelled(std::span<const DataSpelling> table, std::string_view spelling) {
    for (const DataSpelling& entry : table) {
        if (entry.spelling == spelling) {
            return entry.op;
        }
    }
    return std::nullopt;
}

} // namespace

std::optional<DataOp> data_infix(std::string_view spelling) {
    return spelled(data_infixes, spelling);
}

std::optional<DataOp> data_function(std::string_view name) {
    return spelled(data_functions, name);
}

bool is_data_function(std::string_view name) {
    return name == "seq" || data_function(name);
}

bool is_data(const Node& node) {
    return (node.kind >= Kind::Literal && node.kind <= Kind::Ascription) ||
           node.is(Kind::Unary, "#") || (node.is(Kind::Bag) && node.children.empty()) ||
           (node.is(Kind::Binary) && data_infix(node.text));
}

bool may_be_assumption(const Node& node) {
    return node.is(Kind::Literal, "set") && node.children.size() == 1;
}

bool is_bracketed(const Value& resolved) {
    const auto* written = resolved.as<Text>();
    return written != nullptr && written->node->is(Kind::List) && !written->node->text.empty();
}

bool is_tuple(logic::Type type) {
    return type.is(TypeKind::Pair) || (type.is(TypeKind::Data) && type.datatype().name.empty());
}

bool is_written_in_brackets(logic::Type type) {
    return type.is(TypeKind::Array) || is_tuple(type);
}

} // namespace uriel::engine::syntax
