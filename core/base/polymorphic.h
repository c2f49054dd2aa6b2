#pragma once

#include <memory>
#include <type_traits>

namespace perturblab {

/// Holds any class derived from Interface, as a value: a copy is a copy of the object.
template <typename Interface>
class Polymorphic {
public:
    Polymorphic() = default;

    template <typename Kind>
    requires std::is_base_of_v<Interface, Kind>
    Polymorphic(Kind object) // NOLINT(google-explicit-constructor): it stands for the object
        : object_(std::make_unique<Kind>(std::move(object))),
          copy_([](const Interface& original) -> std::unique_ptr<Interface> {
              return std::make_unique<Kind>(static_cast<const Kind&>(original));
          })
    {
    }

    Polymorphic(const Polymorphic& other)
        : object_(other ? other.copy_(*other.object_) : nullptr), copy_(other.copy_)
    {
    }
    Polymorphic(Polymorphic&&) noexcept = default;
    Polymorphic& operator=(const Polymorphic& other)
    {
        if (this != &other)
            *this = Polymorphic(other);
        return *this;
    }
    Polymorphic& operator=(Polymorphic&&) noexcept = default;
    ~Polymorphic() = default;

    explicit operator bool() const { return object_ != nullptr; }
    const Interface& operator*() const { return *object_; }
    Interface* operator->() { return object_.get(); }
    const Interface* operator->() const { return object_.get(); }

private:
    std::unique_ptr<Interface> object_;
    std::unique_ptr<Interface> (*copy_)(const Interface&) = nullptr;
};

} // namespace perturblab
