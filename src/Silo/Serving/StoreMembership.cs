using IcePipeline.Storage;

namespace IcePipeline.Silo.Serving;

/// <summary>Orleans' membership table as one document of a folder store, so that silos on one machine need no service to find each other.</summary>
internal sealed class StoreMembership(IStore store) : IMembershipTable
{
    private const string Key = "cluster/members";

    public Task InitializeMembershipTable(bool tryInitTableVersion) => Task.CompletedTask;

    public Task DeleteMembershipTableEntries(string clusterId) => store.DeleteAsync(Key);

    public Task CleanupDefunctSiloEntries(DateTimeOffset beforeDate) =>
        ChangeAsync(table => table with { Rows = [.. table.Rows.Where(row => row.Status != SiloStatus.Dead || row.LastHeardOf() >= beforeDate)] });

    public async Task<MembershipTableData> ReadRow(SiloAddress key) => (await ReadAsync()).ToData(row => row.Silo == key.ToParsableString());

    public async Task<MembershipTableData> ReadAll() => (await ReadAsync()).ToData(_ => true);

    public Task<bool> InsertRow(MembershipEntry entry, TableVersion tableVersion) => WriteAsync(entry, null, tableVersion);

    public Task<bool> UpdateRow(MembershipEntry entry, string etag, TableVersion tableVersion) => WriteAsync(entry, etag, tableVersion);

    public Task UpdateIAmAlive(MembershipEntry entry) => ChangeAsync(table => table with
    {
        Rows = [.. table.Rows.Select(row => row.Silo == entry.SiloAddress.ToParsableString() ? row with { Alive = entry.IAmAliveTime } : row)],
    });

    private async Task<bool> WriteAsync(MembershipEntry entry, string? etag, TableVersion next)
    {
        var (row, written) = (Row.Of(entry), false);
        await ChangeAsync(table =>
        {
            var old = Array.Find(table.Rows, other => other.Silo == row.Silo);
            written = $"{table.Version}" == next.VersionEtag && old?.ETag == etag;
            return written ? new Table(next.Version, [.. table.Rows.Where(other => other != old), old?.Alive > row.Alive ? row with { Alive = old.Alive } : row]) : table;
        });
        return written;
    }

    private async Task<Table> ReadAsync() => await store.GetAsync<Table>(Key) ?? new Table(0, []);

    private Task<Table> ChangeAsync(Func<Table, Table> change) => store.UpdateAsync<Table>(Key, table => change(table ?? new Table(0, [])));

    private sealed record Table(int Version, Row[] Rows)
    {
        public MembershipTableData ToData(Func<Row, bool> wanted) =>
            new([.. Rows.Where(wanted).Select(row => Tuple.Create(row.ToEntry(), row.ETag))], new TableVersion(Version, $"{Version}"));
    }

    private sealed record Suspicion(string By, DateTime At);

    private sealed record Row(string Silo, SiloStatus Status, int GatewayPort, string Host, string Name, DateTime Started, DateTime Alive, Suspicion[] Suspicions, string ETag)
    {
        public static Row Of(MembershipEntry entry) => new(
            entry.SiloAddress.ToParsableString(), entry.Status, entry.ProxyPort, entry.HostName, entry.SiloName, entry.StartTime, entry.IAmAliveTime,
            [.. (entry.SuspectTimes ?? []).Select(vote => new Suspicion(vote.Item1.ToParsableString(), vote.Item2))], Guid.NewGuid().ToString("N"));

        public DateTime LastHeardOf() => Suspicions.Select(vote => vote.At).Append(Alive).Append(Started).Max();

        public MembershipEntry ToEntry() => new()
        {
            SiloAddress = SiloAddress.FromParsableString(Silo),
            Status = Status,
            ProxyPort = GatewayPort,
            HostName = Host,
            SiloName = Name,
            StartTime = Started,
            IAmAliveTime = Alive,
            SuspectTimes = [.. Suspicions.Select(vote => Tuple.Create(SiloAddress.FromParsableString(vote.By), vote.At))],
        };
    }
}
