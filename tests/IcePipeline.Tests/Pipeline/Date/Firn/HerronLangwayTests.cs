using IcePipeline.Pipeline.Date.Firn;

namespace IcePipeline.Tests.Pipeline.Date.Firn;

public sealed class HerronLangwayTests
{
    [Fact]
    public void The_profile_solves_the_papers_rate_equations()
    {
        const double kelvin = 243, accumulation = 0.22, stepMetres = 0.001;
        var profile = new HerronLangway(kelvin, accumulation, SurfaceDensity: 0.34);

        // Eq. 4 gives the rate in time, and a parcel sinks by accumulation / density a year.
        var density = 0.34;
        for (var step = 1; step <= 60_000; step++)
        {
            var rate = density < 0.55 ? 11 * Math.Exp(-10160 / (8.314 * kelvin)) * accumulation : 575 * Math.Exp(-21400 / (8.314 * kelvin)) * Math.Sqrt(accumulation);
            density += rate * (0.917 - density) * density / accumulation * stepMetres;
            if (step % 5000 == 0)
            {
                Assert.Equal(density, profile.DensityAt(step * stepMetres), 1e-4);
            }
        }
    }
}
