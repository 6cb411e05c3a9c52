using IcePipeline.Common;
using IcePipeline.Formats;
using IcePipeline.Formats.Matlab;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Score.Labels;

/// <summary>The picks of an Open Polar Radar layer file, which has times of its own and not a frame's traces.</summary>
/// <param name="Layers">By id: a two-way time for each of <paramref name="GpsSeconds"/>, NaN for none.</param>
internal sealed record LayerFileLabels(double[] GpsSeconds, IReadOnlyDictionary<double, double[]> Layers, bool Simulated)
{
    private const double SurfaceId = 1;

    // Picks more than this many of the usual steps apart have a gap between them. One within this share of a step is at the trace.
    private const double GapSteps = 2.5, SameSteps = 0.02;

    private static readonly MatSelection Selection = new(["file_type", "gps_time", "GPS_time", "id", "twtt", "type", "layerData.value.data", "param.icepipe.simulated", $"param.icepipe.{ExportedPicks.Field}"], []);

    /// <summary>By id, which picks a person changed or clicked in a file that icepipe exported. Null for any other file.</summary>
    public Dictionary<double, bool[]>? ByPerson { get; init; }

    /// <returns>Null if it is another kind of file.</returns>
    public static LayerFileLabels? Read(string name, byte[] bytes) => !MatFile.Recognises(bytes) ? null : InputFile.Parse(name, bytes, () =>
    {
        var file = MatFile.Read(bytes, Selection);
        if (MatFrame.CompanionKind(file) != "layer file")
        {
            return null;
        }

        var times = file.Numbers("gps_time") ?? file.Numbers("GPS_time") ?? throw new UnusableInputException("this layer file has no gps_time, so its picks cannot be placed.");
        var layers = file["layerData"] is { } old ? OldLayers(old) : NewLayers(file, times.Length);
        InputLimits.Check("the number of layers", layers.Count, InputLimits.Layers);
        return layers.Exists(layer => layer.Picks.Length > 0 && layer.Picks.Length != times.Length)
            ? throw new UnusableInputException($"its layers do not each have a value for the {times.Length} GPS times.")
            : new LayerFileLabels(times, layers.Where(layer => layer.Picks.Length > 0).DistinctBy(layer => layer.Id).ToDictionary(), ((file["param"] as MatStruct)?["icepipe"] as MatStruct)?.Numbers("simulated") is [not 0])
            {
                ByPerson = ExportedPicks.ByPerson(file),
            };
    });

    /// <summary>As <see cref="Place"/>, but the model's own picks are set apart, since a model cannot learn from them or be judged by them.</summary>
    /// <exception cref="UnreviewedLabelsException">No pick is a person's.</exception>
    public LayerLabels PlaceAsLabels(LabelTarget frame, IReadOnlyList<LayerFileLabels> neighbours)
    {
        if (!Only(byPerson: true).Layers.Values.Any(picks => picks.Any(double.IsFinite)) && ByPerson is not null)
        {
            throw new UnreviewedLabelsException();
        }

        var labels = Only(byPerson: true).Place(frame, neighbours.Select(file => file.Only(byPerson: true)));
        var (surface, buried, _) = Only(byPerson: false).Sample(frame, neighbours.Select(file => file.Only(byPerson: false)));
        return neighbours.Append(this).All(file => file.ByPerson is null) ? labels : labels with { Unreviewed = [surface, .. buried] };
    }

    /// <summary>The picks in a frame's own traces and bins, interpolated by time but not across gaps.</summary>
    /// <param name="neighbours">The files of the frames before and after, which hold the picks of the traces that those share with this one.</param>
    public LayerLabels Place(LabelTarget frame, IEnumerable<LayerFileLabels> neighbours)
    {
        var (surface, buried, covered) = Sample(frame, neighbours);
        var layers = surface.Any(float.IsFinite) ? [surface, .. buried] : buried;

        // The aircraft's height moves all layers, so they are put in order by their depth below the surface.
        float Depth(float[] layer) => Quantiles.Median(layer.Zip(surface, (bin, top) => bin - top)) is var below && float.IsFinite(below) ? below : Quantiles.Median(layer) - (surface.Any(float.IsFinite) ? Quantiles.Median(surface) : 0);
        return layers.Count > 0 ? new LayerLabels(frame.Traces, frame.Bins, [.. layers.OrderBy(Depth)]) { Simulated = Simulated }
            : throw new UnusableInputException(covered.Contains(true) ? "its layer file has no picks within the echogram." : "its layer file covers other GPS times than the frame does.");
    }

    /// <summary>The same picks in the file's order, with the surface apart, and which of the frame's traces lie within the files' times.</summary>
    public (float[] Surface, List<float[]> Layers, bool[] Covered) Sample(LabelTarget frame, IEnumerable<LayerFileLabels> neighbours)
    {
        if (frame is not { Time: { } axis, GpsSeconds: { } traceTimes })
        {
            throw new UnusableInputException("its labels are a layer file, which needs a frame with GPS times and a time axis.");
        }

        var samples = neighbours.Prepend(this).SelectMany(file => file.GpsSeconds.Select((seconds, column) => (Seconds: seconds, File: file, Column: column)))
            .Where(sample => double.IsFinite(sample.Seconds)).DistinctBy(sample => sample.Seconds).OrderBy(sample => sample.Seconds).ToArray();
        var times = Array.ConvertAll(samples, sample => sample.Seconds);
        var step = times.Length < 2 ? 0 : Quantiles.Median(times.Zip(times.Skip(1), (a, b) => (float)(b - a)));
        var brackets = Array.ConvertAll(traceTimes, seconds => Bracket(times, seconds, step));
        double Pick(double id, int sample) => samples[sample].File.Layers.GetValueOrDefault(id)?[samples[sample].Column] ?? double.NaN;
        float[] Bins(double id) => [.. brackets.Select((at, trace) => at is var (before, after, share)
            && axis.BinAt(trace, double.Lerp(Pick(id, before), Pick(id, after), share)) is >= -0.5 and var bin && bin < frame.Bins - 0.5 ? (float)bin : float.NaN)];

        double[] ids = [.. samples.Select(sample => sample.File).Distinct().SelectMany(file => file.Layers.Keys).Distinct()];
        InputLimits.Check("the number of layers times traces", (long)ids.Length * frame.Traces, InputLimits.VariableLength);
        return (Bins(SurfaceId), [.. ids.Where(id => id != SurfaceId).Select(Bins).Where(layer => layer.Any(float.IsFinite))], Array.ConvertAll(brackets, at => at is not null));
    }

    private LayerFileLabels Only(bool byPerson) => this with
    {
        Layers = Layers.ToDictionary(layer => layer.Key, layer =>
            layer.Value.Select((seconds, column) => (ByPerson?.GetValueOrDefault(layer.Key)?[column] ?? true) == byPerson ? seconds : double.NaN).ToArray()),
    };

    private static (int Before, int After, double Share)? Bracket(double[] times, double seconds, double step)
    {
        var found = Array.BinarySearch(times, seconds - SameSteps * step);
        var after = found < 0 ? ~found : found;
        return double.IsNaN(seconds) || after == times.Length ? null
            : times[after] - seconds <= SameSteps * step ? (after, after, 0)
            : after > 0 && times[after] - times[after - 1] <= GapSteps * step ? (after - 1, after, (seconds - times[after - 1]) / (times[after] - times[after - 1]))
            : null;
    }

    private static List<(double Id, double[] Picks)> NewLayers(MatStruct file, int columns)
    {
        var ids = file.Numbers("id") ?? [];
        return file["twtt"] is not MatNumbers { Values.Length: > 0 } picks ? []
            : picks.Columns != columns ? throw new UnusableInputException($"twtt is {picks.Rows} by {picks.Columns}, and should be layers by the {columns} GPS times.")
            : [.. Enumerable.Range(0, InputLimits.Check("the number of layers", picks.Rows, InputLimits.Layers)).Select(row => (row < ids.Length ? ids[row] : -1.0 - row, Enumerable.Range(0, columns).Select(column => picks[row, column]).ToArray()))];
    }

    /// <summary>Each layer's second value holds all its picks; the first, only those that were clicked.</summary>
    private static List<(double Id, double[] Picks)> OldLayers(MatValue layerData)
    {
        static IReadOnlyList<MatValue> Items(MatValue? value) => value is MatCell cell ? cell.Items : value is null ? [] : [value];
        return [.. Items(layerData).Select((layer, index) => (index + 1.0, (Items((layer as MatStruct)?["value"]).ElementAtOrDefault(1) as MatStruct)?.Numbers("data") ?? []))];
    }
}
