// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FLOW_SENDER_H
#define AOI_FLOW_SENDER_H

#include "aoi-flow-book.h"

namespace ns3
{

/// @ingroup aoi-flows
/// A node's samples for one address and port. Each of their receivers makes a flow. Times are in
/// nanoseconds.
class AoiFlowSender
{
  public:
    /// @param book keeps the flows
    /// @param key of the flows, whatever their receiver
    AoiFlowSender(AoiFlowBook& book, const AoiFlowKey& key);

    const AoiFlowKey& GetKey() const
    {
        return m_key;
    }

    /// Name the nodes that the samples are for from now on, in rising order. A lone
    /// AoiFlowKey::UNKNOWN makes a flow that delivers nothing, until Backdate replaces it.
    void SetReceivers(const std::vector<uint32_t>& nodes);
    size_t CountReceivers() const;
    bool HasReceiver(uint32_t node) const;

    /// Add a receiver for which all samples so far turn out to have been meant.
    void Backdate(uint32_t node);
    /// Take another sender's samples so far for its own, for Backdate.
    void Inherit(const AoiFlowSender& other);
    /// Whether a sample was made no earlier than the first that it sent.
    bool HasBegunBy(const AoiFlowSample& sample) const;

    /// The application tries to send a sample.
    void Send(const AoiFlowSample& sample, int64_t time);
    /// The flows go on to this time, for the sake of a sample that is already counted.
    void Extend(const AoiFlowSample& sample, int64_t time);
    /// Whether a sample is as new as the newest that some receiver has.
    bool IsAwaited(const AoiFlowSample& sample) const;

    /// A sample arrives at a node now. A node that was no receiver becomes one.
    /// @param node its id
    /// @param sample the sample
    /// @param holder as for AoiFlowBook::Receive
    void Receive(uint32_t node, const AoiFlowSample& sample, uint64_t holder = 0);

  private:
    struct Receiver
    {
        uint32_t node;
        int64_t since; ///< its flow has counted the samples made from this time on
        AoiFlowState* flow;
    };

    struct Tally
    {
        std::optional<int64_t> first;
        int64_t last{0};
        uint64_t afterWarmup{0};
        AoiSerials serials;
    };

    /// The place of a node among the receivers, or where it would go.
    size_t Find(uint32_t node) const;
    Receiver MakeReceiver(uint32_t node, int64_t since) const;

    AoiFlowBook& m_book;
    AoiFlowKey m_key;
    std::vector<Receiver> m_receivers;
    Tally m_sent;
};

} // namespace ns3

#endif // AOI_FLOW_SENDER_H
