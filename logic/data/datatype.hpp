// Private to uriel: not installed.
#pragma once

#include "logic/terms/domain.hpp"

namespace uriel::logic {

/// The shape of a datatype, interned. In the types of its fields, `Datatype::parameter(k)` stands
/// for an argument and `Datatype::self()` for the type itself. A declared type that the fields
/// mention is one more parameter, so all that a type depends on is among its `parts()`.
struct Datatype {
    struct Field {
        std::string name;
        Type type;
    };
    struct Constructor {
        std::string name;
        std::vector<Field> fields;
    };

    std::string name; ///< empty for a tuple
    std::vector<Constructor> constructors;
    std::size_t parameter_count = 0;
    std::size_t written_parameters = 0; ///< the first so many; users do not write the others
    bool is_recursive = false;
    /// A constructor by which a value ends.
    std::size_t base = 0;
    /// All of the above as text, which differs for different shapes.
    std::string signature;

    static Type self();
    static Type parameter(std::size_t position);
    /// That of tuples of three parts or more. Its fields are "1", "2", and so on.
    static const Datatype& of_tuples(std::size_t parts);
    /// Null when no such shape has been declared.
    static const Datatype* with_signature(const std::string& signature);

    [[nodiscard]] std::optional<std::size_t> constructor_named(std::string_view wanted) const;
    /// The positions of the constructor and of the field in it.
    [[nodiscard]] std::optional<std::pair<std::size_t, std::size_t>>
    field_named(std::string_view wanted) const;
};

/// Text that differs for different types, even for datatypes of one name.
std::string signature_of(Type type);

/// The types of a constructor's fields, in a type of the kind `Data`.
std::vector<Type> field_types(Type type, std::size_t constructor);

/// A datatype, a record (one constructor, named as the type is) or an enumeration, as declared.
struct DataDeclaration {
    struct Field {
        std::string name;
        /// May hold the `parameters`, and `Domain(Datatype::self())` for the type itself at them.
        Domain domain;
    };
    struct Constructor {
        std::string name;
        std::vector<Field> fields;
    };

    std::string name;
    std::vector<Type> parameters; ///< declared types
    std::vector<Constructor> constructors;
    // `declare` fills these in.
    const Datatype* shape = nullptr;
    std::vector<Type> captured; ///< the other declared types that the fields mention

    /// Throws `TypeError` when it has no finite value, when two constructors or two fields have one
    /// name, or when it holds itself within a set, a bag or a map.
    static std::shared_ptr<const DataDeclaration> declare(DataDeclaration draft);
    /// At unknown types, which the use of a constructor is to infer.
    [[nodiscard]] Type fresh_type() const;
};

} // namespace uriel::logic
