namespace IcePipeline.Training;

internal enum RateSchedule
{
    /// <summary>A short warm-up, a level stretch, and a linear decay to zero.</summary>
    Trapezoid,

    /// <summary>From the peak to zero, with DeepLab's power of 0.9.</summary>
    Poly,

    /// <summary>Smith and Topin (2019), with the constants of PyTorch's OneCycleLR.</summary>
    OneCycle,
}

internal static class RateSchedules
{
    private const double WarmUpSteps = 100, DecayShare = 0.7, RisingShare = 0.3;

    /// <summary>The share of the peak rate, and SGD's momentum, at a step counted from 0.</summary>
    public static (double Rate, double Momentum) At(this RateSchedule schedule, int step, double steps)
    {
        var peak = RisingShare * steps - 1;
        return schedule switch
        {
            RateSchedule.Poly => (Math.Pow(1 - step / steps, 0.9), 0.9),
            RateSchedule.OneCycle when step < peak => (Ease(0.04, 1, step / peak), Ease(0.95, 0.85, step / peak)),
            RateSchedule.OneCycle => (Ease(1, 4e-6, (step - peak) / (steps - 1 - peak)), Ease(0.85, 0.95, (step - peak) / (steps - 1 - peak))),
            _ => (Math.Min(1, (step + 1) / Math.Min(WarmUpSteps, 0.1 * steps)) * Math.Min(1, (steps - step) / (DecayShare * steps)), 0.9),
        };
    }

    private static double Ease(double from, double to, double share) => to + (from - to) * (1 + Math.Cos(Math.PI * share)) / 2;
}
