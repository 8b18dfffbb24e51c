<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon>
    <tabs>
      <tab id="xlfuzzy" label="Fuzzy">
        <group id="xlfuzzySolving" label="Solve">
          <button id="xlfuzzySolve" label="Solve Fuzzy" size="large" imageMso="MacroPlay"
                  onAction="XlfuzzySolve" screentip="Solve Fuzzy"
                  supertip="Find the plan that best satisfies each model in this workbook, and show it on a results sheet."/>
          <button id="xlfuzzyCheck" label="Check Model" size="large" imageMso="ErrorChecking"
                  onAction="XlfuzzyCheck" screentip="Check Model"
                  supertip="List what needs mending, go to the first bad cell, and say why a FUZZY_ formula shows an error."/>
          <button id="xlfuzzySweep" label="Sweep" size="large" imageMso="ChartTypeLineInsertGallery"
                  onAction="XlfuzzySweep" screentip="Sweep"
                  supertip="Solve at each level of satisfaction, and chart what each level allows."/>
          <button id="xlfuzzyCompare" label="Compare Methods" size="large" imageMso="ChartTypeColumnInsertGallery"
                  onAction="XlfuzzyCompare" screentip="Compare Methods"
                  supertip="Solve by every method that applies, and show the plans side by side."/>
        </group>
        <group id="xlfuzzyModels" label="Model">
          <splitButton id="xlfuzzyNewSplit" size="large">
            <button id="xlfuzzyNew" label="New Model" imageMso="SheetInsert"
                    onAction="XlfuzzyNewModel" screentip="New Model"
                    supertip="Add a sheet to this workbook, laid out for a model."/>
            <menu id="xlfuzzyNewMenu">
              <button id="xlfuzzyNewCompared" label="New Model with Comparisons" imageMso="SheetInsert"
                      onAction="XlfuzzyNewComparedModel" screentip="New Model with Comparisons"
                      supertip="Also add a sheet on which up to three people say what matters most."/>
            </menu>
          </splitButton>
          <button id="xlfuzzyImport" label="Import Solver Model" size="large" imageMso="ImportExcel"
                  onAction="XlfuzzyImport" screentip="Import Solver Model"
                  supertip="Add a fuzzy model for each Solver or OpenSolver model in this workbook. Your sheets stay as they are."/>
          <menu id="xlfuzzyExamples" label="Examples" size="large" imageMso="FileOpen"
                screentip="Examples" supertip="Open a worked model in a new workbook.">
            <button id="xlfuzzyExample1" tag="concrete_plant" label="Concrete plant: goals and tolerances" onAction="XlfuzzyExample"/>
            <button id="xlfuzzyExample2" tag="congress_hotels" label="Congress hotels: weights from comparisons" onAction="XlfuzzyExample"/>
            <button id="xlfuzzyExample3" tag="supply_planning" label="Supply planning: s-curve and sweep" onAction="XlfuzzyExample"/>
            <button id="xlfuzzyExample4" tag="fuzzy_coefficients" label="Fuzzy coefficients: triangles throughout" onAction="XlfuzzyExample"/>
            <button id="xlfuzzyExample5" tag="equipment_purchase" label="Equipment purchase: yes or no, with fuzzy gains" onAction="XlfuzzyExample"/>
            <button id="xlfuzzyExample6" tag="investment_selection" label="Investment selection: yes or no, with fuzzy budgets" onAction="XlfuzzyExample"/>
            <button id="xlfuzzyExample7" tag="project_assignment" label="Project assignment: fuzzy durations" onAction="XlfuzzyExample"/>
          </menu>
        </group>
        <group id="xlfuzzyHelping" label="Help">
          <button id="xlfuzzyHelp" label="Help" size="large" imageMso="Help"
                  onAction="XlfuzzyHelp" screentip="Help"
                  supertip="Open a short guide to the steps, the methods and the formulas."/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
