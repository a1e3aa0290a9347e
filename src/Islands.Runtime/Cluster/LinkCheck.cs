namespace Islands.Runtime.Cluster;

/// <summary>
/// Every member must reach every other. Akka downs both ends of a link that does not work, so a node tries its links before it
/// joins, and stays out while one is broken.
/// </summary>
internal sealed class LinkCheck(NodeOptions options, Func<Handshake> own)
{
    /// <summary>Why this node should not join these members, as a clause, or null if it may.</summary>
    /// <param name="members">The cluster's members.</param>
    /// <param name="bothWays">Whether each is to call back too.</param>
    public async Task<string?> FindObstacleAsync(IEnumerable<Endpoint> members, bool bothWays)
    {
        // The answers name the members afresh, and some may have joined since the list was made.
        HashSet<Endpoint> tried = [options.Advertised];
        while (members.Where(tried.Add).ToArray() is [_, ..] untried)
        {
            var results = await Task.WhenAll(untried.Select(member => TryAsync(member, bothWays)));
            if (results.Select(result => result.Fault).OfType<string>().ToArray() is [_, ..] faults)
            {
                return string.Join("; ", faults);
            }

            members = results.SelectMany(result => result.Members).Select(member => Endpoint.Parse(member, "--advertise"));
        }

        return null;
    }

    /// <summary>Why a caller cannot be reached at the address that it advertises, or null if it can.</summary>
    public async Task<string?> CallBackAsync(Handshake caller)
    {
        // The caller is waiting for this answer, and must not give up first.
        var (answer, fault) = await ClientSession.GreetAsync(
            Endpoint.Parse(caller.Address, "--advertise"), options.Certificates, own(), options.Settings.HandshakeTimeout / 2);
        return fault ?? (answer!.Process == caller.Process ? null : "Another node answers there");
    }

    private async Task<(string? Fault, string[] Members)> TryAsync(Endpoint member, bool bothWays)
    {
        var (answer, fault) = await ClientSession.GreetAsync(
            member, options.Certificates, own() with { AsksCallBack = bothWays }, options.Settings.HandshakeTimeout);
        return answer is null
            ? ($"the link from {options.Advertised} to {member} is broken ({fault})", [])
            : (await FaultInAsync(answer, member), answer.Members);
    }

    private async Task<string?> FaultInAsync(Handshake answer, Endpoint member)
    {
        var self = options.Advertised;
        if (answer.CallBackFault is { } back)
        {
            return $"the link from {member} to {self} is broken ({back})";
        }

        const string Advice = "so give all nodes names of one kind, or advertise IP addresses";
        static string Family(bool isIPv6) => isIPv6 ? "IPv6" : "IPv4";
        if (await HostNames.LacksAsync(self, answer.UsesIPv6))
        {
            return $"{member} looks names up in {Family(answer.UsesIPv6)}, where {self.Host} has no address, {Advice}";
        }

        return await HostNames.LacksAsync(member, own().UsesIPv6)
            ? $"{self} looks names up in {Family(own().UsesIPv6)}, where {member.Host} has no address, {Advice}"
            : null;
    }
}
