using IcePipeline.Common;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Score.Labels;

namespace IcePipeline.Simulation.Sounder;

/// <summary>Flies a scene. A trace depends only on the scene and its number, so frames may overlap and come in any order.</summary>
/// <param name="cellsPerTrace">The distance between traces.</param>
internal sealed class SounderFlight(SounderScene scene, Recording recording, int bins, double cellsPerTrace)
{
    public const double MetresPerCell = 200;

    private const float NoiseFloorDb = -150;
    private const double IceElevationMetres = 2400;
    private const double SpeedMetresPerSecond = 140;

    public DateOnly Date { get; init; } = new(2012, 4, 1);

    /// <summary>A frame, labelled with its surface, the end of its layers, its bed and the end of its bedrock.</summary>
    public SimulatedFrame Frame(int firstTrace, int traces)
    {
        var samples = new Raster(traces, bins);
        float[][] curves = [new float[traces], new float[traces], new float[traces], new float[traces]];
        for (var trace = 0; trace < traces; trace++)
        {
            var along = (firstTrace + trace) * cellsPerTrace;
            var heard = new SounderTrace(scene, along, cellsPerTrace, bins);
            AddSpeckle(firstTrace + trace, heard.Power, samples.Row(trace));
            var last = Blank(along, heard.SurfaceBin, samples.Row(trace)) - 1;
            var seen = heard.BedBin < last - 1;
            curves[0][trace] = heard.SurfaceBin;
            curves[1][trace] = Math.Min(heard.LayersEndBin, last);
            curves[2][trace] = seen ? heard.BedBin : float.NaN;
            curves[3][trace] = seen ? Math.Min(heard.BedrockEndBin, last) : float.NaN;
        }

        Power.ToDecibels(samples.Values);
        var echogram = scene.Picture is { } style
            ? new Echogram { Samples = style.Render(samples), Scale = SampleScale.Brightness, Recording = recording }
            : AsRecorded(samples, firstTrace);
        return new SimulatedFrame(echogram, new LayerLabels(traces, bins, curves) { Simulated = true });
    }

    private void AddSpeckle(int trace, float[] power, Span<float> speckled)
    {
        // A cell's looks are shared among its samples. The cube root of a gamma variable is nearly normal (Wilson and Hilferty, 1931).
        var looks = Math.Max(1.5, scene.Receiver.Looks * Math.Min(1, cellsPerTrace * SounderScene.Depth / bins));
        var (mean, spread) = ((float)(1 - 1 / (9 * looks)), (float)(1 / (3 * Math.Sqrt(looks))));
        new SeededRandom(SeededRandom.Derive(scene.Seed + 4, trace)).FillNoise(speckled);
        for (var bin = 0; bin < bins; bin++)
        {
            var root = Math.Max(0.1f, mean + spread * speckled[bin]);
            speckled[bin] = power[bin] * root * root * root;
        }
    }

    /// <summary>Clears what was not recorded, and gives the bin where the data ends.</summary>
    private int Blank(double along, float surfaceBin, Span<float> power)
    {
        if (scene.Receiver.Blank is not { } blank)
        {
            return bins;
        }

        var binsPerCell = bins / SounderScene.Depth;
        var (top, end) = ((blank.Bound + blank.At(along)) * binsPerCell, bins - (int)((blank.Bound - blank.At(along)) * binsPerCell));
        power[..(int)Math.Min(top, 0.6 * surfaceBin)].Clear();
        power[end..].Clear();
        return end;
    }

    private Echogram AsRecorded(Raster decibels, int firstTrace)
    {
        var secondsPerCell = scene.Receiver.RecordSeconds / SounderScene.Depth;
        return new Echogram
        {
            Samples = new Raster(decibels.Rows, bins, Array.ConvertAll(decibels.Values, level => level + NoiseFloorDb)),
            Scale = SampleScale.Decibels,
            Time = new TimeAxis(scene.Terrain.DelayCells * secondsPerCell, scene.Receiver.RecordSeconds / bins),
            Navigation = Navigate(firstTrace, decibels.Rows, secondsPerCell),
            Recording = recording,
        };
    }

    /// <summary>A level flight along a parallel of Greenland, or as far round the world as the segment goes.</summary>
    private Navigation Navigate(int firstTrace, int traces, double secondsPerCell)
    {
        const double metresPerDegree = 111_600;
        var latitude = new SeededRandom(scene.Seed).Uniform(70, 78);
        var takeOff = (Date.ToDateTime(new TimeOnly(12, 0)) - DateTime.UnixEpoch).TotalSeconds;
        var clearance = (scene.Terrain.SurfaceCell + scene.Terrain.DelayCells) * secondsPerCell * TimeAxis.LightSpeedMetresPerSecond / 2;
        double[] metres = [.. Enumerable.Range(firstTrace, traces).Select(trace => trace * cellsPerTrace * MetresPerCell)];
        return new Navigation(
            [.. metres.Select(at => takeOff + at / SpeedMetresPerSecond)],
            [.. metres.Select(_ => latitude)],
            [.. metres.Select(at => Math.IEEERemainder(-48 + at / (metresPerDegree * Math.Cos(double.DegreesToRadians(latitude))), 360))],
            [.. metres.Select(_ => IceElevationMetres + clearance)],
            new double[traces]);
    }
}
