using IcePipeline.Common;

namespace IcePipeline.Simulation;

/// <summary>The mean power that the radar receives from a scene, in multiples of its noise floor, before speckle.</summary>
internal sealed class RadarResponse
{
    private const double BeamRadians = 0.09;
    private const double SigmaPerWidth = 0.4247;
    private const double WaterPerSnow = 0.4;

    // A crust this bright, beside a typical summer, cannot be told from one in a picture.
    private const double SummerLikeDb = -7;

    private readonly Scene _scene;
    private readonly double _widthBins;
    private readonly double _surfacePower;
    private readonly double _layerPower;
    private readonly double _faintestLabelRatio;
    private readonly float[] _transmission;
    private readonly (double Bin, double Power)[] _coherentLines;
    private readonly Wander _surfaceFlickerDb;

    public RadarResponse(Scene scene)
    {
        var (site, radar) = (scene.Site, scene.Radar);
        var random = new SeededRandom(scene.Seed);
        _scene = scene;
        Snow = new Stratigraphy(site, scene.Flight.Date, random.NextSeed(), scene.Flight.StartMetres);
        _widthBins = radar.ResolutionSeconds / radar.IntervalSeconds;
        _surfacePower = Power(radar.SurfaceDb);
        _layerPower = _surfacePower * Reflectivity.CrustOverSurface(site.Firn.SurfaceDensity, site.CrustDensity);
        _faintestLabelRatio = Power(FaintestLabelDb(radar, _widthBins)) - 1;
        _surfaceFlickerDb = Wander.Draw(random, 0.5 + site.FlickerDb / 2, 100);
        _transmission = [.. Enumerable.Range(0, radar.Bins + 1).Select(bin =>
            (float)Power(-Math.Min(80, site.LossDb * Math.Pow(bin * radar.IntervalSeconds / Snow.DeepestSeconds, site.LossShape))))];
        _coherentLines = [.. Enumerable.Range(0, radar.CoherentLines).Select(_ =>
            (random.Uniform(0, radar.Bins), Power(Math.Min(radar.SurfaceDb / 3, random.Uniform(1, 5) * RadarSetup.SpeckleDb(radar.Looks))) - 1))];
        if (radar.LeakDb is { } leakDb)
        {
            var highestSurface = scene.Flight.SurfaceBin - scene.Flight.Climb.Bound - scene.Flight.Turbulence.Bound - scene.Flight.Terrain.Bound;
            _coherentLines = [.. _coherentLines, (random.Uniform(0.1, 0.6) * highestSurface, Power(leakDb))];
        }
    }

    public Stratigraphy Snow { get; }

    /// <summary>The surface's bin, before any shift of the trace.</summary>
    public double SurfaceBin(double metres) => _scene.Flight.SurfaceBin + AircraftBins(metres) + _scene.Flight.Terrain.At(metres);

    public double AircraftBins(double metres) => _scene.Flight.Climb.At(metres) + _scene.Flight.Turbulence.At(metres);

    /// <summary>Fills one trace that was moved down by <paramref name="shiftBins"/>.</summary>
    /// <param name="ambiguous">Takes the bins of the reflectors that have no label, but that a tracer is right to follow.</param>
    /// <returns>The bins of the surface and of each yearly horizon, NaN for those too faint here to be labelled.</returns>
    public float[] Fill(double metres, double shiftBins, Span<float> power, List<float> ambiguous)
    {
        var labels = new float[Snow.Years + 1];
        Array.Fill(labels, float.NaN);
        power.Fill(1);
        if (_scene.Site.Zone != SnowZone.None)
        {
            var surface = SurfaceBin(metres) + shiftBins;
            var roll = _scene.Flight.RollRadians.At(metres) / BeamRadians;
            var rollGain = Power(-Math.Min(18, 6 * roll * roll));
            AddSurface(power, surface, _surfacePower * Math.Sqrt(rollGain) * Power(_surfaceFlickerDb.At(metres)));
            AddFirn(power, metres, surface, rollGain, labels, ambiguous);
            labels[0] = (float)surface;
            ambiguous.RemoveAll(labels.Contains);
        }

        foreach (var line in _coherentLines)
        {
            AddPeak(power, line.Bin + shiftBins, line.Power);
        }

        return labels;
    }

    private void AddSurface(Span<float> power, double surface, double peak)
    {
        AddPeak(power, surface, peak);
        for (var lobe = 1; lobe <= 3; lobe++)
        {
            var lobePower = peak * Power(_scene.Radar.SidelobeDb) / (lobe * lobe);
            AddPeak(power, surface - (0.8 + 1.4 * lobe) * _widthBins, lobePower);
            AddPeak(power, surface + (0.8 + 1.4 * lobe) * _widthBins, lobePower);
        }
    }

    private void AddFirn(Span<float> power, double metres, double surface, double rollGain, float[] labels, List<float> ambiguous)
    {
        var site = _scene.Site;

        // Grains scatter in all directions, so a roll dims them less than the mirror-like layers.
        var volume = (float)(_layerPower * Power(site.VolumeDb) * Math.Sqrt(rollGain));
        for (var bin = Math.Max(0, (int)surface + 1); bin < power.Length; bin++)
        {
            power[bin] += volume * Transmission(bin - surface);
        }

        var mass = Snow.MassAbove(metres);
        var (labelAbove, peakAbove) = (0, double.MaxValue);
        labels[0] = (float)surface;
        var snowMetres = _scene.Flight.StartMetres + metres;
        foreach (var reflector in Snow.Reflectors)
        {
            var (above, below) = (mass[reflector.Year], mass[reflector.Year + 1]);
            var bin = surface + BinsBelowSurface(double.Lerp(above, below, reflector.Fraction) + WaterPerSnow * reflector.RoughnessMetres.At(snowMetres));
            var transmission = Transmission(bin - surface);
            var peak = _layerPower * rollGain * transmission * Power(reflector.StrengthDb + reflector.PatchinessDb.At(snowMetres));
            AddPeak(power, bin, peak * Power(reflector.FlickerDb.At(snowMetres)));
            var faintestLabel = _faintestLabelRatio * (1 + volume * transmission);
            if ((reflector.IsYearly || reflector.StrengthDb > SummerLikeDb) && peak > faintestLabel / 2)
            {
                ambiguous.Add((float)bin);
            }

            if (!reflector.IsYearly)
            {
                continue;
            }

            AddHoar(power, bin, 0.45 * peak, site.HoarFraction * (BinsBelowSurface(below) - BinsBelowSurface(above)));
            if (peak < faintestLabel)
            {
                continue;
            }

            // Two horizons closer than the radar resolves are one layer: the brighter.
            if (bin - labels[labelAbove] < Math.Max(2.5, 1.3 * _widthBins))
            {
                if (peak <= peakAbove)
                {
                    continue;
                }

                labels[labelAbove] = float.NaN;
            }

            (labelAbove, peakAbove) = (reflector.Year + 1, peak);
            labels[labelAbove] = (float)bin;
        }
    }

    private void AddPeak(Span<float> power, double centre, double peak)
    {
        var sigma = SigmaPerWidth * _widthBins;
        for (var bin = Math.Max(0, (int)(centre - 4.5 * sigma)); bin < Math.Min(power.Length, centre + 4.5 * sigma); bin++)
        {
            var distance = (float)((bin - centre) / sigma);
            power[bin] += (float)peak * MathF.Exp(-0.5f * distance * distance);
        }
    }

    private static void AddHoar(Span<float> power, double top, double peak, double decayBins)
    {
        for (var bin = Math.Max(0, (int)top + 1); bin < Math.Min(power.Length, top + 5 * decayBins); bin++)
        {
            power[bin] += (float)peak * MathF.Exp((float)((top - bin) / decayBins));
        }
    }

    private double BinsBelowSurface(double massMetres) => Snow.SecondsBelowSurface(massMetres) / _scene.Radar.IntervalSeconds;

    private float Transmission(double binsBelowSurface) => _transmission[Math.Clamp((int)binsBelowSurface, 0, _transmission.Length - 1)];

    /// <summary>A layer is labelled where half a kilometre of it stands 6.5 standard errors over the speckle, and at least 0.9 of the speckle itself.</summary>
    private static double FaintestLabelDb(RadarSetup radar, double widthBins)
    {
        const double samplesPerSigma = 3.545;
        var alongTrack = 464 / Math.Min(14.5, radar.TraceMetres) / Math.Max(radar.RepeatedTraces, samplesPerSigma * radar.SpeckleTraces);
        var inRange = Math.Max(1, 0.75 * widthBins / Math.Max(1, samplesPerSigma * radar.SpeckleBins));
        return Math.Max(0.9, 6.5 / Math.Sqrt(alongTrack * inRange)) * RadarSetup.SpeckleDb(radar.Looks);
    }

    private static double Power(double decibels) => Math.Exp(decibels * (Math.Log(10) / 10));
}
