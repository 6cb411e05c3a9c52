using System.Numerics.Tensors;
using IcePipeline.Common;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Score.Labels;

namespace IcePipeline.Simulation;

/// <summary>A simulated frame and its truth. Label k is the horizon k summers old, and label 0 the surface.</summary>
internal sealed record SimulatedFrame(Echogram Echogram, LayerLabels Labels)
{
    /// <summary>In each trace, the bins of summers just too faint for a label and of crusts as bright as summers. Training neither rewards nor punishes them.</summary>
    public IReadOnlyList<List<float>> AmbiguousBins { get; init; } = [];
}

/// <summary>Flies a scene. A trace depends only on the scene and its number, so frames may overlap and come in any order.</summary>
internal sealed class SimulatedSegment(Scene scene, Recording recording)
{
    private const double NoiseFloorDb = -50;
    private const double FirstBinSeconds = 3.1e-6;
    private const double SpeedMetresPerSecond = 140;

    private readonly RadarResponse _response = new(scene);

    public Scene Scene => scene;

    public string Id => recording.Segment ?? "";

    public Stratigraphy Snow => _response.Snow;

    public (double Latitude, double Longitude) Position(int trace)
    {
        var way = Navigate(trace, [trace * scene.Radar.TraceMetres]);
        return (way.LatitudeDegrees[0], way.LongitudeDegrees[0]);
    }

    public SimulatedFrame Frame(int firstTrace, int traces)
    {
        var radar = scene.Radar;
        var samples = new Raster(traces, radar.Bins);
        var layers = Enumerable.Range(0, Snow.Years + 1).Select(_ => new float[traces]).ToArray();
        var shifts = new double[traces];
        var speckle = new Speckle(radar, SeededRandom.Derive(scene.Seed, 1 + (scene.Site.LastFlownYear is null ? 0 : scene.Flight.Date.DayNumber)));
        var ambiguous = Enumerable.Range(0, traces).Select(_ => new List<float>()).ToArray();
        var unused = new float[radar.Bins];
        for (var trace = 0; trace < traces; trace++)
        {
            var metres = (firstTrace + trace) * radar.TraceMetres;
            var measurement = (long)((firstTrace + trace + 0.5) / radar.RepeatedTraces);
            var measuredMetres = ((measurement + 0.5) * radar.RepeatedTraces - 0.5) * radar.TraceMetres;
            var shift = shifts[trace] = radar.Compressed ? Math.Round(scene.Flight.Climb.Bound + scene.Flight.Turbulence.Bound - _response.AircraftBins(metres)) : 0;

            var power = samples.Row(trace);
            var labels = _response.Fill(measuredMetres, shift, power, ambiguous[trace]);
            if (radar.RepeatedTraces > 1)
            {
                labels = _response.Fill(metres, shift, unused, []);
            }

            var end = CloseWindow(power, measuredMetres, (int)shift);
            speckle.Apply(measurement, power);
            for (var layer = 0; layer < layers.Length; layer++)
            {
                layers[layer][trace] = labels[layer] >= 0 && labels[layer] <= end - 2 ? labels[layer] : float.NaN;
            }
        }

        TensorPrimitives.Log10(samples.Values, samples.Values);
        TensorPrimitives.Multiply(samples.Values, 10, samples.Values);
        var echogram = scene.Picture is { } style
            ? new Echogram { Samples = style.Render(samples), Scale = SampleScale.Brightness, Recording = recording }
            : AsRecorded(samples, firstTrace, shifts);
        return new SimulatedFrame(echogram, new LayerLabels(traces, radar.Bins, layers) { Simulated = true }) { AmbiguousBins = ambiguous };
    }

    /// <summary>Blanks what the radar did not record, and gives the bin where its data ends.</summary>
    private int CloseWindow(Span<float> power, double metres, int shift)
    {
        power[..Math.Min(shift, power.Length)].Fill(float.NaN);
        if (scene.Radar.WindowEnd is not var (mean, change))
        {
            return power.Length;
        }

        var end = (int)(Math.Min(1, mean + change.At(metres)) * power.Length);
        power[end..].Fill((float)Math.Pow(10, scene.Radar.BeyondWindowDb / 10));
        return end;
    }

    private Echogram AsRecorded(Raster samples, int firstTrace, double[] shifts)
    {
        TensorPrimitives.Add(samples.Values, (float)NoiseFloorDb, samples.Values);
        var metres = Enumerable.Range(firstTrace, samples.Rows).Select(trace => trace * scene.Radar.TraceMetres).ToArray();
        return new Echogram
        {
            Samples = samples,
            Scale = SampleScale.Decibels,
            Time = new TimeAxis(FirstBinSeconds, scene.Radar.IntervalSeconds, scene.Radar.Compressed ? shifts : null),
            Navigation = Navigate(firstTrace, metres),
            SurfaceBins = scene.Radar.SurfaceErrorBins is { } error && scene.Site.Zone != SnowZone.None
                ? [.. metres.Select((at, trace) => _response.SurfaceBin(at) + shifts[trace] + error)]
                : null,
            Recording = recording,
        };
    }

    private Navigation Navigate(int firstTrace, double[] metres)
    {
        var flight = scene.Flight;
        var takeOff = (flight.Date.ToDateTime(new TimeOnly(12, 0)) - DateTime.UnixEpoch).TotalSeconds;
        var positions = new (double Latitude, double Longitude)[metres.Length];
        var position = (flight.Latitude, flight.Longitude);
        for (var trace = 0; trace < firstTrace + metres.Length; trace++)
        {
            positions[Math.Max(0, trace - firstTrace)] = position;

            // Turning as the meridians converge keeps the track a great circle, which never winds into the pole.
            var heading = flight.HeadingRadians + double.DegreesToRadians(position.Longitude - flight.Longitude) * Math.Sin(double.DegreesToRadians(position.Latitude));
            position = Geodesy.Step(position.Latitude, position.Longitude, heading, scene.Radar.TraceMetres);
        }

        double Elevation(double at) => flight.SurfaceMetres + TimeAxis.LightSpeedMetresPerSecond / 2
            * (FirstBinSeconds + (flight.SurfaceBin + _response.AircraftBins(at)) * scene.Radar.IntervalSeconds);
        return new Navigation(
            [.. metres.Select(at => takeOff + at / SpeedMetresPerSecond)],
            [.. positions.Select(place => place.Latitude)],
            [.. positions.Select(place => place.Longitude)],
            [.. metres.Select(Elevation)],
            [.. metres.Select(flight.RollRadians.At)]);
    }
}
