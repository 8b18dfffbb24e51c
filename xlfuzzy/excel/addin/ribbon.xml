<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon>
    <tabs>
      <tab id="xlfuzzy" label="Fuzzy">
        <group id="xlfuzzySolving" label="Solve">
          <button id="xlfuzzySolve" label="Solve Fuzzy" size="large" imageMso="MacroPlay"
                  tag="solve" onAction="XlfuzzyClick" screentip="Solve Fuzzy"
                  supertip="Find the plan that best satisfies each model in this workbook, and show it on a results sheet."/>
          <button id="xlfuzzyCheck" label="Check Model" size="large" imageMso="ErrorChecking"
                  tag="check" onAction="XlfuzzyClick" screentip="Check Model"
                  supertip="List what needs mending, go to the first bad cell, and say why a FUZZY_ formula shows an error."/>
          <button id="xlfuzzySweep" label="Sweep" size="large" imageMso="ChartTypeLineInsertGallery"
                  tag="sweep" onAction="XlfuzzyClick" screentip="Sweep"
                  supertip="Solve at each level of satisfaction, and chart what each level allows."/>
          <button id="xlfuzzyCompare" label="Compare Methods" size="large" imageMso="ChartTypeColumnInsertGallery"
                  tag="compare" onAction="XlfuzzyClick" screentip="Compare Methods"
                  supertip="Solve by every method that applies, and show the plans side by side."/>
          <button id="xlfuzzyCancel" label="Cancel" size="large" imageMso="CancelRequest"
                  tag="cancel" onAction="XlfuzzyClick" screentip="Cancel"
                  supertip="Stop a long solve. Your workbook stays as it was."/>
        </group>
        <group id="xlfuzzyOwn" label="Your Own Sheet">
          <splitButton id="xlfuzzyLinkSplit" size="large">
            <button id="xlfuzzyLink" label="Link Solver Model" imageMso="HyperlinkInsert"
                    tag="link_solver" onAction="XlfuzzyClick" screentip="Link Solver Model"
                    supertip="Make each Solver or OpenSolver model fuzzy where it stands. You are asked what may bend, which data are vague, and how sure the plan must be. Each solve reads your formulas afresh."/>
            <menu id="xlfuzzyLinkMenu">
              <button id="xlfuzzyImport" label="Import Solver Model" imageMso="ImportExcel"
                      tag="import_solver" onAction="XlfuzzyClick" screentip="Import Solver Model"
                      supertip="Add a copy of each Solver or OpenSolver model, as a matrix. Your sheets stay as they are."/>
            </menu>
          </splitButton>
          <menu id="xlfuzzyVariables" label="Add Variables" imageMso="TableInsert"
                screentip="Add Variables" supertip="Select the cells that you decide, and say what they may hold.">
            <button id="xlfuzzyContinuous" label="Any Amount" imageMso="TableInsert"
                    tag="add_continuous" onAction="XlfuzzyClick" screentip="Any Amount"
                    supertip="The selected cells may hold any amount from 0 up."/>
            <button id="xlfuzzyInteger" label="Whole Numbers" imageMso="TableInsert"
                    tag="add_integer" onAction="XlfuzzyClick" screentip="Whole Numbers"
                    supertip="The selected cells hold whole numbers from 0 up."/>
            <button id="xlfuzzyBinary" label="Yes or No" imageMso="TableInsert"
                    tag="add_binary" onAction="XlfuzzyClick" screentip="Yes or No"
                    supertip="The selected cells hold 1 or 0."/>
          </menu>
          <menu id="xlfuzzyObjective" label="Add Objective" imageMso="AutoSum"
                screentip="Add Objective" supertip="Select the formula of a profit or a cost.">
            <button id="xlfuzzyMax" label="Maximise" imageMso="AutoSum"
                    tag="add_max" onAction="XlfuzzyClick" screentip="Maximise"
                    supertip="Make the selected formula as large as it can be."/>
            <button id="xlfuzzyMin" label="Minimise" imageMso="AutoSum"
                    tag="add_min" onAction="XlfuzzyClick" screentip="Minimise"
                    supertip="Make the selected formula as small as it can be."/>
          </menu>
          <menu id="xlfuzzyLimit" label="Add Limit" imageMso="DataValidation"
                screentip="Add Limit" supertip="Select formulas or variables. You are asked for their limit, and its tolerance.">
            <button id="xlfuzzyAtMost" label="At Most" imageMso="DataValidation"
                    tag="add_at_most" onAction="XlfuzzyClick" screentip="At Most"
                    supertip="Keep the selected cells at or below a limit."/>
            <button id="xlfuzzyAtLeast" label="At Least" imageMso="DataValidation"
                    tag="add_at_least" onAction="XlfuzzyClick" screentip="At Least"
                    supertip="Keep the selected cells at or above a limit."/>
            <button id="xlfuzzyExactly" label="Exactly" imageMso="DataValidation"
                    tag="add_exactly" onAction="XlfuzzyClick" screentip="Exactly"
                    supertip="Keep the selected cells at a value, or with a tolerance near it."/>
          </menu>
          <button id="xlfuzzyVague" label="Add Vague Data" size="large" imageMso="PercentStyle"
                  tag="add_vague" onAction="XlfuzzyClick" screentip="Add Vague Data"
                  supertip="Select prices, yields or demands that are only roughly known. You are asked for their spread, and how sure the plan must be."/>
        </group>
        <group id="xlfuzzyModels" label="Model">
          <splitButton id="xlfuzzyNewSplit" size="large">
            <button id="xlfuzzyNew" label="New Model" imageMso="SheetInsert"
                    tag="new_model" onAction="XlfuzzyClick" screentip="New Model"
                    supertip="Add a sheet to this workbook, laid out for a model."/>
            <menu id="xlfuzzyNewMenu">
              <button id="xlfuzzyNewCompared" label="New Model with Comparisons" imageMso="SheetInsert"
                      tag="new_compared_model" onAction="XlfuzzyClick" screentip="New Model with Comparisons"
                      supertip="Also add a sheet on which up to three people say what matters most."/>
            </menu>
          </splitButton>
          <menu id="xlfuzzyExamples" label="Examples" size="large" imageMso="FileOpen"
                screentip="Examples" supertip="Open a worked model in a new workbook.">
            <button id="xlfuzzyExample10" tag="example_transport_grid" label="Transport: a grid, with vague rates" onAction="XlfuzzyClick"/>
            <button id="xlfuzzyExample11" tag="example_production_stock" label="Production and stock: 95% sure, on a vague forecast" onAction="XlfuzzyClick"/>
            <button id="xlfuzzyExample12" tag="example_feed_blend" label="Feed blend: 90% sure, with vague contents" onAction="XlfuzzyClick"/>
            <button id="xlfuzzyExample1" tag="example_concrete_plant" label="Concrete plant: goals and tolerances" onAction="XlfuzzyClick"/>
            <button id="xlfuzzyExample2" tag="example_congress_hotels" label="Congress hotels: weights from comparisons" onAction="XlfuzzyClick"/>
            <button id="xlfuzzyExample3" tag="example_supply_planning" label="Supply planning: s-curve and sweep" onAction="XlfuzzyClick"/>
            <button id="xlfuzzyExample4" tag="example_fuzzy_coefficients" label="Fuzzy coefficients: triangles throughout" onAction="XlfuzzyClick"/>
            <button id="xlfuzzyExample5" tag="example_equipment_purchase" label="Equipment purchase: yes or no, with fuzzy gains" onAction="XlfuzzyClick"/>
            <button id="xlfuzzyExample6" tag="example_investment_selection" label="Investment selection: yes or no, with fuzzy budgets" onAction="XlfuzzyClick"/>
            <button id="xlfuzzyExample7" tag="example_project_assignment" label="Project assignment: fuzzy durations" onAction="XlfuzzyClick"/>
            <button id="xlfuzzyExample8" tag="example_goal_priorities" label="Goal priorities: some goals before others" onAction="XlfuzzyClick"/>
            <button id="xlfuzzyExample9" tag="example_fuzzy_optimum" label="Fuzzy optimum: the range of the best value" onAction="XlfuzzyClick"/>
          </menu>
        </group>
        <group id="xlfuzzyHelping" label="Help">
          <button id="xlfuzzyHelp" label="Help" size="large" imageMso="Help"
                  tag="help" onAction="XlfuzzyClick" screentip="Help"
                  supertip="Open a short guide to the steps, the methods and the formulas."/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
