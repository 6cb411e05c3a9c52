using IcePipeline.Pipeline.Read;
using IcePipeline.Simulation;

namespace IcePipeline.Tests.Pipeline.Date;

/// <summary>Simulated crusty snow, traced by the classical filter, with the simulator's own summers to score years against.</summary>
internal sealed class CrustyFlight
{
    public const int FrameCount = 2, Traces = 200;

    /// <summary>In central Greenland, with MAR's mean climate.</summary>
    public static readonly SnowPlace Place = new(71, -43, 2794, -24.9, 0.341);

    private readonly SimulatedFrame[] _simulated;

    public CrustyFlight(Scene scene)
    {
        Segment = new SimulatedSegment(scene, new Recording($"{scene.Flight.Date.Year}_Simulated", $"{scene.Flight.Date:yyyyMMdd}_01", "snow", Simulated: true));
        _simulated = [.. Enumerable.Range(0, FrameCount).Select(frame => Segment.Frame(frame * Traces, Traces))];
    }

    public SimulatedSegment Segment { get; }

    public IEnumerable<(string Name, byte[] Bytes)> Files =>
        _simulated.Select((frame, index) => (FrameWriter.FileName(Segment.Id, index + 1, "mat5"), FrameWriter.Write(frame.Echogram, "mat5")));

    public static Scene Draw(ulong seed, double crustDb) => CrustyScenes.Draw(seed, Place, crustDb, new DateOnly(2012, 4, 20), years: 9);

    public string FrameId(int index) => $"{Segment.Id}_{index + 1:000}";

    public SimulatedFrame Frame(int index) => _simulated[index];

    /// <summary>Where a summer lies, whether it shows or not. A year older than the scene's snow lies infinitely deep.</summary>
    public double BinOf(int year, string frame, int trace)
    {
        var (index, age) = (frame[^1] - '1', Segment.Scene.Flight.Date.Year - year);
        var masses = Segment.Snow.MassAbove((index * Traces + trace) * CrustyScenes.TraceMetres);
        return age < masses.Length ? _simulated[index].Labels.Layers[0][trace] + Segment.Snow.SecondsBelowSurface(masses[age]) / Segment.Scene.Radar.IntervalSeconds : double.PositiveInfinity;
    }

    /// <summary>Of the dated picks in a layers.csv, the share that lie within four bins of their summer, and the years that they have.</summary>
    public (double Right, int[] Years) Score(IEnumerable<Dictionary<string, string>> picks)
    {
        var dated = picks.Where(pick => pick["year"] != "").ToList();
        var misses = dated.Select(pick => Math.Abs(pick.Number("bin") - BinOf((int)pick.Number("year"), pick["frame"], (int)pick.Number("trace")))).Where(miss => !double.IsNaN(miss));
        return (misses.Select(miss => miss <= 4 ? 1.0 : 0).DefaultIfEmpty(1).Average(), [.. dated.Select(pick => (int)pick.Number("year")).Distinct().Order()]);
    }
}
