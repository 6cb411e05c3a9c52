using IcePipeline.Common;
using IcePipeline.Pipeline.Date;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.Viewing;

/// <summary>A written transect, ready to be looked at. Its picks are the result folder's; its echogram is the store's, for as long as that keeps it.</summary>
internal sealed class OpenTransect
{
    /// <summary>For the table, and again for the echogram. 250 km of Snow Radar take about a tenth of it.</summary>
    public const int MaxBytes = 512 << 20;

    private readonly PickTable table;

    private OpenTransect(TransectRecord record, PickTable table, Placement placement)
    {
        (Record, this.table, Placement) = (record, table, placement);
        Picks = new PlacedPicks(table, table.Frames, placement);
        Certainty = Certainty.Of(table, Picks, placement.Across, record.Layers.FirstOrDefault(layer => layer.Name == IceColumn.Bed)?.Layer);
    }

    public TransectRecord Record { get; }

    public Placement Placement { get; }

    public PlacedPicks Picks { get; }

    public Certainty Certainty { get; }

    public EchogramTiles? Tiles { get; private init; }

    /// <summary>Why there are no tiles.</summary>
    public string? Absence { get; private init; }

    /// <summary>About how much memory it holds.</summary>
    public long Bytes => table.Bytes + (Tiles?.Bytes ?? 0);

    /// <exception cref="UnusableInputException">Its files are absent or altered.</exception>
    public static async Task<OpenTransect> OpenAsync(IFileTree result, string transect, IStore store)
    {
        var record = TransectRecord.Read(result, transect);
        var reading = Task.Run(() => record.ReadTable(result, transect));
        var (view, absence) = await StoredEchogram.ReadAsync(store, record);
        var table = await reading;
        if (view is null)
        {
            return new OpenTransect(record, table, Placement.Of(table)) { Absence = absence };
        }

        return new OpenTransect(record, table, Placement.On(view)) { Tiles = new EchogramTiles(view) };
    }

    /// <summary>Another result's picks of the same frames, on this one's axes.</summary>
    public PlacedPicks Place(PickTable other) => new(other, table.Frames, Placement);
}
