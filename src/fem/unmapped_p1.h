#pragma once

#include <deal.II/fe/fe_dgp_nonparametric.h>

namespace uzawa {

/// Discontinuous linear functions of x itself, which keep their order on distorted cells (Boffi,
/// Gastaldi 2002). deal.II's element uses one basis for all cells, which is nearly dependent on a
/// small one; this one takes 1 and 2(x − centre)/radius in each cell.
template <int dim>
class UnmappedP1 : public dealii::FE_DGPNonparametric<dim>
{
public:
  UnmappedP1() : dealii::FE_DGPNonparametric<dim>(1) {}

  [[nodiscard]] std::unique_ptr<dealii::FiniteElement<dim>> clone() const override
  {
    return std::make_unique<UnmappedP1>();
  }

protected:
  using Geometry = dealii::internal::FEValuesImplementation::MappingRelatedData<dim>;
  using Shapes = dealii::internal::FEValuesImplementation::FiniteElementRelatedData<dim>;
  using Cell = typename dealii::Triangulation<dim>::cell_iterator;
  using MappingData = typename dealii::Mapping<dim>::InternalDataBase;
  using ElementData = typename dealii::FiniteElement<dim>::InternalDataBase;

  void fill_fe_values(const Cell &cell, dealii::CellSimilarity::Similarity /*similarity*/,
                      const dealii::Quadrature<dim> & /*quadrature*/,
                      const dealii::Mapping<dim> &mapping, const MappingData & /*mapping_data*/,
                      const Geometry &geometry, const ElementData &data,
                      Shapes &shapes) const override
  {
    fill(mapping.get_vertices(cell), geometry, data.update_each, shapes);
  }

  using dealii::FE_DGPNonparametric<dim>::fill_fe_face_values;
  void fill_fe_face_values(const Cell &cell, unsigned /*face*/,
                           const dealii::hp::QCollection<dim - 1> & /*quadrature*/,
                           const dealii::Mapping<dim> &mapping,
                           const MappingData & /*mapping_data*/, const Geometry &geometry,
                           const ElementData &data, Shapes &shapes) const override
  {
    fill(mapping.get_vertices(cell), geometry, data.update_each, shapes);
  }

private:
  template <class Corners>
  static void fill(const Corners &corners, const Geometry &geometry, dealii::UpdateFlags flags,
                   Shapes &shapes)
  {
    dealii::Point<dim> centre;
    for (const auto &corner : corners)
      centre += corner / static_cast<double>(corners.size());
    const double radius = centre.distance(corners[0]);
    for (unsigned q = 0; q < geometry.quadrature_points.size(); ++q)
      for (unsigned i = 0; i <= dim; ++i) {
        dealii::Tensor<1, dim> slope;
        if (i > 0)
          slope[i - 1] = 2 / radius;
        if ((flags & dealii::update_values) != 0)
          shapes.shape_values[i][q] = i == 0 ? 1 : slope * (geometry.quadrature_points[q] - centre);
        if ((flags & dealii::update_gradients) != 0)
          shapes.shape_gradients[i][q] = slope;
      }
  }
};

} // namespace uzawa
