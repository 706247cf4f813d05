// Private to uriel: not installed.
#pragma once

#include "codegen/ir/ir.hpp"
#include "engine/syntax/names.hpp"
#include "logic/data/datatype.hpp"

#include <map>
#include <optional>

namespace uriel::codegen {

/// Chooses how declared types are held.
class Shapes {
public:
    /// The names lead from a datatype to the declared types of its fields.
    Shapes(Unit& unit, const engine::syntax::Names& names, bool has_machine_integers)
        : unit_(unit), names_(names), has_machine_integers_(has_machine_integers) {}

    Shape of(const logic::Domain& domain);
    /// Whether the type has values in code; else `of` throws `CannotCompile`.
    bool has(const logic::Domain& domain);
    /// For an integer that is computed, not declared.
    [[nodiscard]] Shape integer(const Range& range) const;
    [[nodiscard]] Shape size() const { return integer(sizes()); }
    [[nodiscard]] Expression numeral(const Number& value) const;
    [[nodiscard]] Expression literal(const logic::Value& value, const Shape& shape) const;

private:
    [[nodiscard]] Expression first_value(const Shape& shape) const;
    [[nodiscard]] Shape declared_integer(const logic::Domain& domain) const;
    const DataShape& data_of(logic::Type type);
    void describe(DataShape& data, const logic::Domain& generic);

    Unit& unit_;
    const engine::syntax::Names& names_;
    bool has_machine_integers_;
    std::map<const logic::Datatype*, const DataShape*> datatypes_;
};

/// The value, held as `wanted` is. The caller knows that it has room there.
Expression convert(Expression value, const Shape& wanted);

} // namespace uriel::codegen
