namespace IcePipeline.Common;

internal static class Parabola
{
    /// <summary>The vertex of the parabola through three values, from -0.5 to 0.5. It is exact for a Gaussian in logarithms.</summary>
    public static float PeakOffset(float before, float peak, float after)
    {
        var curvature = before - 2 * peak + after;
        return curvature < 0 ? Math.Clamp((before - after) / (2 * curvature), -0.5f, 0.5f) : 0;
    }
}
