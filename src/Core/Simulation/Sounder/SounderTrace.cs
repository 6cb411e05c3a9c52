using System.Numerics.Tensors;
using IcePipeline.Common;

namespace IcePipeline.Simulation.Sounder;

/// <summary>The mean power that one trace hears, and where the things that it shows begin and end, in bins.</summary>
internal sealed class SounderTrace
{
    // What is fainter than this over its background is not labelled, since nobody could see it.
    private const float VisibleDb = 3.5f;

    // The bedrock ends where its echo has fallen this far, if it is still heard there.
    private const float BedrockFallDb = 20;

    private const float NepersPerDb = 0.23025851f;

    private readonly SounderScene _scene;
    private readonly double _along;
    private readonly float _cellsPerBin;
    private readonly float _pulse;
    private readonly float[] _decibels;

    public SounderTrace(SounderScene scene, double along, double cellsPerTrace, int bins)
    {
        (_scene, _along, _cellsPerBin) = (scene, along, (float)(SounderScene.Depth / bins));
        _pulse = Math.Max((float)scene.Receiver.PulseCells, 0.42f * _cellsPerBin);
        (_decibels, Power) = (new float[bins], new float[bins]);
        var (surface, bed) = ((float)scene.Terrain.Surface(along), (float)scene.Terrain.Bed(along));
        var surfaceDb = (float)(scene.Surface.PeakDb + scene.Surface.Change.At(along));

        AddNoise();
        float[] noise = [.. Power];
        var iceEnd = Math.Max(AddSurface(surface, surfaceDb, noise), AddLayers(surface, bed, noise));
        float[] background = [.. Power];
        AddEcho((float)scene.Terrain.Multiple(along), surfaceDb - (float)scene.Surface.MultipleLossDb + (float)scene.Surface.Change.At(along), _pulse, scene.Surface.MultipleTail);
        AddPatches(surface, background);
        AddTransmitPulse();
        AddStripes(noise);

        SurfaceBin = surface / _cellsPerBin;
        if (scene.Bed is { } echo && bed < SounderScene.Depth - 2)
        {
            AddBed(echo, surface, bed, surfaceDb, cellsPerTrace, background);
        }

        LayersEndBin = Math.Max(SurfaceBin + 1, Math.Min(iceEnd, float.IsNaN(BedBin) ? bins - 1 : BedBin - 1));
        ApplyGain();
    }

    public float[] Power { get; }

    public float SurfaceBin { get; }

    public float LayersEndBin { get; }

    /// <summary>NaN where the bed cannot be seen.</summary>
    public float BedBin { get; private set; } = float.NaN;

    public float BedrockEndBin { get; private set; } = float.NaN;

    private int Bins => Power.Length;

    private static float Decibels(float power) => MathF.Log(power) / NepersPerDb;

    private int BinAt(double cell) => Math.Clamp((int)Math.Ceiling(cell / _cellsPerBin), 0, Bins);

    private float LevelAt(float[] power, double cell) => Decibels(power[Math.Min(Bins - 1, BinAt(cell))]);

    private float[] Texture(Mottle mottle, double fromCell = 0) => mottle.Trace(_along, -fromCell, _cellsPerBin, Bins);

    /// <summary>Adds what has been written in <see cref="_decibels"/> between two bins.</summary>
    private void Commit(int first, int end)
    {
        if (end <= first)
        {
            return;
        }

        var part = _decibels.AsSpan(first..end);
        TensorPrimitives.Max(part, -100, part);
        TensorPrimitives.Multiply(part, NepersPerDb, part);
        TensorPrimitives.Exp(part, part);
        TensorPrimitives.Add(Power.AsSpan(first..end), part, Power.AsSpan(first..end));
    }

    /// <summary>The share of the low-gain waveform in a bin.</summary>
    private float Shallow(int bin) => (float)Math.Clamp(0.5 - (bin * _cellsPerBin - _scene.Receiver.SwitchCell) / (4 * _scene.Receiver.SwitchWidth), 0, 1);

    private void AddNoise()
    {
        var (receiver, burst) = (_scene.Receiver, new SeededRandom(SeededRandom.Derive(_scene.Seed, (long)(_along * 1000))));
        var level = (float)(receiver.NoiseChange.At(_along) + (burst.Chance(receiver.InterferenceShare) ? burst.Uniform(2, 12) : 0));
        for (var bin = 0; bin < Bins; bin++)
        {
            _decibels[bin] = level + (float)receiver.ShallowNoiseDb * Shallow(bin);
        }

        Commit(0, Bins);
    }

    /// <summary>A pulse and its tail. The texture sets in behind the peak, so that it never moves it.</summary>
    private void AddEcho(float cell, float peakDb, float pulse, Tail tail, float[]? texture = null, float reach = (float)SounderScene.Depth)
    {
        var (first, end) = (BinAt(cell - 8 * pulse), peakDb < -10 ? 0 : BinAt(cell + reach));
        for (var bin = first; bin < end; bin++)
        {
            var behind = bin * _cellsPerBin - cell;
            var loss = 2.17f * behind * behind / (pulse * pulse);
            if (behind > 0)
            {
                var fall = tail.Loss(behind);
                loss = Math.Min(loss, Math.Max(0.3f * fall, fall - Math.Min(1, behind / 3) * (texture?[bin] ?? 0)));
                end = peakDb - fall < -25 ? bin + 1 : end;
            }

            _decibels[bin] = peakDb - loss;
        }

        Commit(first, end);
    }

    /// <returns>The bin in which its tail sinks into the noise.</returns>
    private float AddSurface(float surface, float peakDb, float[] noise)
    {
        var (echo, haze) = (_scene.Surface, Texture(_scene.Clutter.Haze));
        TensorPrimitives.Add(haze, (float)_scene.Clutter.Streaks.At(_along), haze);
        AddEcho(surface, peakDb, _pulse, echo.Tail, haze);
        var end = Bins - 1;
        while (end > 0 && Power[end] < 3 * noise[end])
        {
            end--;
        }

        if (echo.ShoulderCells > 0)
        {
            var reach = echo.ShoulderCells * Math.Max(0.5, 1 + Math.Round(echo.ShoulderChange.At(_along)));
            AddEcho(surface - (float)reach, peakDb * (float)(0.72 - 0.045 * reach), _pulse, new Tail(2, 1, -1), reach: (float)reach);
        }

        return end;
    }

    /// <returns>The bin of the deepest layer that stands out of the noise.</returns>
    private float AddLayers(float surface, float bed, float[] noise)
    {
        var (layers, terrain) = (_scene.Layers, _scene.Terrain);
        if (layers.TopDb < 0)
        {
            return 0;
        }

        var thickness = 0.75 * terrain.BroadThickness(_along) + 0.25 * (bed - surface);
        var depth = (float)Math.Max(1, Math.Min(thickness * (layers.Share + layers.ShareChange.At(_along)), 0.92 * (bed - surface)));
        var squeeze = terrain.Thickness / thickness;
        var bands = new Mottle(_scene.Seed, layers.ContrastDb, 150, Math.Max(layers.SpacingCells, _cellsPerBin)).Trace(_along, -surface * squeeze, _cellsPerBin * squeeze, Bins);
        var (first, end, fading, deepest) = (BinAt(surface + 1), BinAt(Math.Min(bed, surface + depth + 35 / layers.EndDbPerCell)), (float)layers.Fading.At(_along), 0);
        for (var bin = first; bin < end; bin++)
        {
            var under = bin * _cellsPerBin - surface;
            var level = float.Lerp((float)layers.TopDb, (float)layers.BottomDb, Math.Min(1, under / depth)) + fading - (float)layers.EndDbPerCell * Math.Max(0, under - depth);
            deepest = MathF.Exp(level * NepersPerDb) > 2 * noise[bin] ? bin : deepest;

            // A few layers, such as those of great eruptions, stand far above the rest.
            _decibels[bin] = level + bands[bin] + 3 * Math.Max(0, bands[bin] - 1.5f * (float)layers.ContrastDb);
        }

        Commit(first, end);
        return deepest;
    }

    private void AddPatches(float surface, float[] background)
    {
        if (_scene.Clutter.Patches.Rms == 0)
        {
            return;
        }

        var (patches, grain, first) = (Texture(_scene.Clutter.Patches), Texture(_scene.Clutter.Grain), BinAt(surface + 4));
        for (var bin = first; bin < Bins; bin++)
        {
            // They rise out of the surface's tail, and never rival the surface itself.
            var onset = Math.Min(1, (bin - first) * _cellsPerBin / 15);
            _decibels[bin] = Decibels(background[bin]) + onset * (Math.Min(16, 11 * patches[bin]) + grain[bin]) - 8;
        }

        Commit(first, Bins);
    }

    private void AddTransmitPulse()
    {
        var (level, length) = ((float)_scene.Receiver.TransmitDb, (float)_scene.Receiver.TransmitCells);
        if (level < 0)
        {
            return;
        }

        var (ringing, end) = (Texture(new Mottle(_scene.Seed + 1, 5, 1e9, 1)), BinAt(1.3 * length));
        var peak = length * (_scene.Seed % 4) / 8;
        for (var bin = 0; bin < end; bin++)
        {
            _decibels[bin] = level * (1 - Math.Abs(bin * _cellsPerBin - peak) / (length - peak)) + ringing[bin];
        }

        Commit(0, end);
    }

    /// <summary>The radar's own coherent noise, at the same time in every trace.</summary>
    private void AddStripes(float[] noise)
    {
        if (_scene.Receiver.StripesDb == 0)
        {
            return;
        }

        var stripes = Texture(new Mottle(_scene.Seed + 5, 1, 1e9, 1.2));
        for (var bin = 0; bin < Bins; bin++)
        {
            _decibels[bin] = Decibels(noise[bin]) + (float)_scene.Receiver.StripesDb + 25 * (stripes[bin] - 2.2f);
        }

        Commit(0, Bins);
    }

    private void AddBed(BedEcho echo, float surface, float bed, float surfaceDb, double cellsPerTrace, float[] background)
    {
        var terrain = _scene.Terrain;
        var slope = (float)Math.Abs(terrain.Bed(_along + 0.5) - terrain.Bed(_along - 0.5));
        var at = Math.Min(Bins - 1, BinAt(bed));
        var (quiet, heard) = (LevelAt(background, bed), LevelAt(Power, bed));
        var peakDb = Math.Min(surfaceDb + 4, quiet + Contrast(echo, _along) / (1 + 0.06f * slope));

        // A trace hears the whole of the slope that it spans.
        var pulse = float.Hypot(_pulse, Math.Min(2, 0.25f * slope * (float)cellsPerTrace));
        var tail = echo.Tail with { DbPerCell = echo.Tail.DbPerCell * MathF.Exp((float)echo.TailChange.At(_along)) };

        // Among the surface's clutter, the bed's tail must outlast that clutter's own fall to be seen at all.
        var (scatter, clutterFall) = (Texture(echo.Scatter, 0.6 * bed), Math.Max(0, quiet - LevelAt(background, bed + 40)) / 40);
        tail = tail with { DbPerCell = tail.DbPerCell + 0.5f * clutterFall };
        AddEcho(bed, peakDb, pulse, tail, scatter);
        AddAftermath(echo, surface, bed, peakDb);
        AddDiffractions(echo, bed, background);
        AddSideRidge(echo, bed, background, scatter);
        if (peakDb - heard < VisibleDb || bed - surface < 3)
        {
            return;
        }

        var end = Math.Min(Bins - 1, at + 1);
        while (end < Bins - 1 && tail.Loss(end * _cellsPerBin - bed) < Math.Min(BedrockFallDb, peakDb - Decibels(background[end]) - VisibleDb))
        {
            end++;
        }

        (BedBin, BedrockEndBin) = (bed / _cellsPerBin, end);
    }

    private static float Contrast(BedEcho echo, double along)
    {
        var fade = Math.Clamp(4 * (echo.Gaps.At(along) - 0.85), 0, 1);
        return (float)double.Lerp(echo.ContrastDb + echo.Change.At(along) + echo.Flicker.At(along), -12, fade);
    }

    /// <summary>What a strong bed leaves under itself: a second return, and a streaked band of the pulse's sidelobes.</summary>
    private void AddAftermath(BedEcho echo, float surface, float bed, float peakDb)
    {
        var streak = (float)(2 * _scene.Clutter.Streaks.At(_along + 1000));
        AddEcho(bed + (float)(echo.RepeatCells ?? Math.Max(8, bed - surface)), peakDb - (float)echo.RepeatLossDb + streak, 1.3f * _pulse, new Tail(15, 1, 1.5f));
        if (echo.SidelobeCells == 0)
        {
            return;
        }

        var (first, end, ripple) = (BinAt(bed), BinAt(bed + echo.SidelobeCells + 12), Texture(new Mottle(_scene.Seed + 2, 1.5, 1e9, 5), bed));
        for (var bin = first; bin < end; bin++)
        {
            var under = bin * _cellsPerBin - bed;
            _decibels[bin] = peakDb - (float)echo.SidelobeLossDb + streak + ripple[bin] - 0.2f * under - 4 * Math.Max(0, under - (float)echo.SidelobeCells);
        }

        Commit(first, end);
    }

    /// <summary>Crags on the bed, and beside the track, are heard from afar as hyperbolas.</summary>
    private void AddDiffractions(BedEcho echo, float bed, float[] background)
    {
        const int reach = 14;
        var clutter = _scene.Clutter;
        for (var place = (long)_along - reach; place <= _along + reach && clutter.DiffractorsPerCell > 0; place++)
        {
            var random = new SeededRandom(SeededRandom.Derive(_scene.Seed + 3, place));
            if (!random.Chance(clutter.DiffractorsPerCell))
            {
                continue;
            }

            var (away, aside) = (Math.Abs(_along - place), random.Chance(0.3) ? 0 : random.LogUniform(3, 70));
            var cell = (float)(_scene.Terrain.Bed(place) + aside + clutter.Curvature * (double.Hypot(away, 2) - 2));
            var contrast = random.Uniform(0.3, 0.8) * Math.Min(32, Contrast(echo, place)) - random.Uniform(1.2, 3.5) * away;

            // Above the bed they are no more than a smudge.
            AddEcho(cell, LevelAt(background, cell) + (float)(cell < bed ? Math.Min(contrast, 2) : contrast), _pulse + 0.15f * (float)clutter.Curvature, new Tail(10, 1, 2.5f), reach: 16);
        }
    }

    /// <summary>A range beside the track is heard after the bed, in places as strongly.</summary>
    private void AddSideRidge(BedEcho echo, float bed, float[] background, float[] scatter)
    {
        if (echo.SideRidge.Rms == 0)
        {
            return;
        }

        var cell = (float)(0.5 * bed + 0.5 * _scene.Terrain.Bed(_along + 5000) + 30);
        var contrast = (float)(echo.SideRidge.At(_along) * Math.Min(Contrast(echo, _along), 22)) - 4;
        if (cell > bed + 8)
        {
            AddEcho(cell, LevelAt(background, cell) + Math.Min(contrast, 25), 2 * _pulse, echo.Tail, scatter);
        }
    }

    private void ApplyGain()
    {
        var receiver = _scene.Receiver;
        for (var bin = 0; bin < Bins; bin++)
        {
            var cut = receiver.RollOffCells == 0 ? 0 : Math.Max(0, 1 - (Bins - bin) * _cellsPerBin / (float)receiver.RollOffCells);
            _decibels[bin] = NepersPerDb * ((float)receiver.GainStepDb * Shallow(bin) + (float)receiver.RampDb * bin / Bins - 32 * cut * cut);
        }

        TensorPrimitives.Exp(_decibels, _decibels);
        TensorPrimitives.Multiply(Power, _decibels, Power);
    }
}
