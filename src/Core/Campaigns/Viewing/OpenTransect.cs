using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Outputs;
using IcePipeline.Outputs.Tables;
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

    /// <summary>Null, like the tiles, if the store lacks the echogram.</summary>
    public EchogramView? View { get; private init; }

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

        return new OpenTransect(record, table, Placement.On(view)) { View = view, Tiles = new EchogramTiles(view) };
    }

    /// <summary>The same echogram with other picks, read as they would be from their files.</summary>
    public OpenTransect With(DatedTransect dated)
    {
        // Room for a table that is somewhat longer than the one written, so that it is not copied as it grows.
        var (document, rows) = (new MemoryStream(), new MemoryStream((int)Math.Min(MaxBytes, table.Bytes)));
        TransectDocument.Write(document, dated, new Provenance("", Record.Plan, ""));
        LayerTable.Write(rows, dated);
        var record = JsonSerializer.Deserialize<TransectRecord>(document.ToArray(), Json.Compact)! with { Frames = Record.Frames };
        return new OpenTransect(record, new PickTable(rows.GetBuffer().AsMemory(0, (int)rows.Length), TransectFiles.Table, Record.Frames), Placement) { View = View, Tiles = Tiles };
    }

    /// <summary>Another result's picks of the same frames, on this one's axes.</summary>
    public PlacedPicks Place(PickTable other) => new(other, table.Frames, Placement);
}
