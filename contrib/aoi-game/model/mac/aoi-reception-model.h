// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_RECEPTION_MODEL_H
#define AOI_RECEPTION_MODEL_H

#include "ns3/object.h"

#include <optional>
#include <vector>

namespace ns3
{
class AoiNetDevice;

/// @ingroup aoi-reception
/// One of a slot's senders.
struct AoiSender
{
    /// Get what the sender's AoiPolicy::ChooseSignal gives for this transmission; 1 if its policy
    /// does not declare AOI_NEEDS_SIGNAL.
    double GetSignal() const;
    /// Have the sender not send after all. It pays nothing, and no attempt is counted.
    void BackOff() const;
    /// Whether BackOff was called for this sender in this slot.
    bool HasBackedOff() const;

    // Add no third member: models unpack these two with structured bindings.
    AoiNetDevice* device;    ///< the sender's device
    bool getsThrough{false}; ///< set by AoiReceptionModel::Decode
};

/**
 * @ingroup aoi-reception
 * Decides which of a slot's senders get through. A channel without one follows the collision rule,
 * for which it need not visit the slots with several senders.
 */
class AoiReceptionModel : public Object
{
  public:
    static TypeId GetTypeId();
    AoiReceptionModel();

    /// Decide who gets through. Called at the end of every slot that has a sender.
    /// @param senders set getsThrough for each that is decoded. Of the others, call BackOff for any
    /// that do not send after all; the rest have collided, or are lost if alone.
    /// @param sink the device to which samples go; null if the channel has none
    virtual void Decode(std::vector<AoiSender>& senders, const AoiNetDevice* sink) = 0;

    /// Get the chance that a sender does not back off when others send too, for policies that adapt
    /// to it. By default it is 1.
    virtual double GetPersistence() const;

    /// Whether packets are judged at several places, so that a slot has no single outcome for
    /// policies to hear. By default they are not.
    virtual bool HasSeparateReceivers() const;

    /// Fix the stream of DrawUniform to this stream number.
    virtual void AssignStream(int64_t stream);
    /// Fix the streams of any random objects that the model holds.
    /// @param stream the first stream number to use
    /// @return the number of streams used; by default 0
    virtual int64_t AssignOtherStreams(int64_t stream);

    /// Get a count that grows with every setting or move that may have changed who gets through.
    uint64_t CountChanges() const
    {
        return m_changes;
    }

  protected:
    /// Call it before a setting changes, so that results give no closed form for the whole run.
    void NotifyChange()
    {
        ++m_changes;
    }

    /// Draw a number uniformly from (0, 1), from the model's ns-3 stream.
    double DrawUniform();

  private:
    friend class AoiNetwork;

    /// Take now what would be read from ns-3's defaults and run number at the first use.
    virtual void ReadGlobals();

    uint64_t m_stream;
    std::optional<uint64_t> m_key;
    uint64_t m_draws{0};
    uint64_t m_changes{0};
};
} // namespace ns3

#endif // AOI_RECEPTION_MODEL_H
