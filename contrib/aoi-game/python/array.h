// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_ARRAY_H
#define AOI_ARRAY_H

#include <pybind11/pybind11.h>
#include <string_view>

namespace aoi
{

/// A contiguous array's memory. It comes by Python's buffer protocol, since pybind11's own arrays
/// misread those of a numpy that is newer than that pybind11.
class Array
{
  public:
    explicit Array(pybind11::object array)
        : m_array(std::move(array))
    {
        if (PyObject_GetBuffer(m_array.ptr(), &m_view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT) != 0)
        {
            throw pybind11::error_already_set();
        }
    }

    ~Array()
    {
        PyBuffer_Release(&m_view);
    }

    Array(const Array&) = delete;
    Array& operator=(const Array&) = delete;

    template <typename Item>
    Item* GetData() const
    {
        return static_cast<Item*>(m_view.buf);
    }

    /// -1 unless it has one dimension.
    pybind11::ssize_t GetLength() const
    {
        return m_view.ndim == 1 ? m_view.shape[0] : -1;
    }

    size_t CountItems() const
    {
        return m_view.len / m_view.itemsize;
    }

    bool HoldsReals() const
    {
        return std::string_view(m_view.format).back() == 'd';
    }

    const pybind11::object& GetObject() const
    {
        return m_array;
    }

  private:
    pybind11::object m_array;
    Py_buffer m_view{};
};

} // namespace aoi

#endif // AOI_ARRAY_H
