namespace IcePipeline.Pipeline.Stitch;

/// <summary>One layer's identity along a segment. Depths are in rows, and distances in columns, of the prepared pictures.</summary>
internal sealed class Horizon
{
    /// <summary>A layer seen for this long is more than a passing reflection.</summary>
    public const double EstablishedColumns = 64;

    /// <summary>Given when the first transect that shows it is complete.</summary>
    public int? Number { get; set; }

    /// <summary>Below the datum: measured while the layer shows, and carried along between its neighbours while it does not.</summary>
    public double Depth { get; set; }

    /// <summary>The run of picks that shows it now, if any does.</summary>
    public PickRun? Showing { get; set; }

    public double SeenColumns { get; set; }

    public double LastSeenColumn { get; set; }

    public bool Established => SeenColumns >= EstablishedColumns;

    /// <summary>Whether it has been away for too long to be looked for. The longer a layer was seen, the longer it is remembered.</summary>
    public bool IsForgottenAt(double column) => Showing is null && column - LastSeenColumn > Math.Clamp(30 * SeenColumns, 300, 10_000);
}
